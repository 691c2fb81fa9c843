"""Recognises a legal form by its name, abbreviation or register code, in Dutch, French, German or English."""

import re

from finhealth_db.text import plain

_SPELLINGS = {
    "public_limited": """
        014, nv, sa, ag, plc, naamloze vennootschap, societe anonyme, aktiengesellschaft, public limited,
        public limited company, public limited liability company, joint stock company
    """,
    "private_limited": """
        010, 015, 610, bv, bvba, ebvba, bvbas, srl, sprl, sprlu, sprls, gmbh, pgmbh, ltd, llc, besloten vennootschap,
        besloten vennootschap met beperkte aansprakelijkheid,
        eenpersoons besloten vennootschap met beperkte aansprakelijkheid,
        societe a responsabilite limitee, societe privee a responsabilite limitee,
        societe privee a responsabilite limitee unipersonnelle, gesellschaft mit beschrankter haftung,
        privatgesellschaft mit beschrankter haftung,
        privatgesellschaft mit beschrankter haftung mit einem alleingesellschafter,
        private limited, private limited company, private limited liability company, limited liability company,
        private company with limited liability, single member private limited company
    """,
    "cooperative": """
        008, 009, 016, 706, cv, cvba, sc, scrl, gen, genmbh, cooperatieve vennootschap,
        cooperatieve vennootschap oud statuut, cooperatieve vennootschap met beperkte aansprakelijkheid,
        cooperatieve vennootschap met beperkte aansprakelijkheid bij wijze van deelneming,
        societe cooperative, societe cooperative ancien statut, societe cooperative a responsabilite limitee,
        societe cooperative a responsabilite limitee cooperative de participation,
        genossenschaft, genossenschaft fruheres statut, genossenschaft mit beschrankter haftung,
        genossenschaft mit beschrankter haftung genossenschaft auf beteiligung,
        cooperative, cooperative company, cooperative society, cooperative company with limited liability,
        cooperative society with limited liability, limited liability cooperative company
    """,
    "association": """
        017, 018, 026, 028, 029, 117, 125, 325, vzw, ivzw, asbl, aisbl, vog, ivog, npo, association,
        vereniging zonder winstoogmerk, internationale vereniging zonder winstoogmerk, association sans but lucratif,
        association internationale sans but lucratif, vereinigung ohne gewinnerzielungsabsicht,
        non profit association, non profit organisation, non profit organization, stichting, private stichting,
        stichting van openbaar nut, fondation, fondation privee, fondation d utilite publique, stiftung,
        privatstiftung, gemeinnutzige stiftung, foundation
    """,
    "other": "other, vof, snc, ohg, commv, commva, gcv, scs, sca, scomm, kg, kgaa, cvoa, scri, se, sce, esv, gie, lv",
}
# Words that mark a real form outside the model's population, as opposed to a slip of the pen.
_OTHER_FORMS = re.compile(
    "publiekrecht|droitpublic|offentlich|publiclaw|sociaaloogmerk|finalitesociale|sozialerziel|socialpurpose|"
    "burgerlijk|civil|zivil|onbeperkt|illimit|unbeschrankt|unlimited|europ|comm?andit|kommandit|firma|collectif|"
    "partnership|verenig|vereinig|associat|intercommun|maatschap|landbouw|agricole|handelsgesellschaft|buitenland|etranger"
)


def _squeezed(text: str) -> str:
    """ "S.P.R.L." and "SPRL" are one spelling, and so are ä and ae."""
    return re.sub("(?<=[aou])e", "", plain(text).replace("_", ""))


_FORMS = {_squeezed(spelling): form for form, text in _SPELLINGS.items() for spelling in text.split(",")}


def _one(text: str) -> str | None:
    if code := re.fullmatch(r"([0-9]{1,3})(\.0)?", text.strip()):
        return _FORMS.get(code[1].zfill(3), "other")
    return _FORMS.get(_squeezed(text))


def legal_form(text: str) -> str | None:
    """One of the schema's legal forms, or None if the text is not recognised."""
    if form := _one(text):
        return form
    if _OTHER_FORMS.search(plain(text).replace("_", "")):
        return "other"
    # Such as "NV/SA" or "014 - Naamloze vennootschap (NV)".
    forms = {_one(part) for part in re.split(r"[/(),:]| - ", text) if part.strip()}
    return forms.pop() if len(forms) == 1 else None

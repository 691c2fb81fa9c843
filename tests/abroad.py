"""Invented official filings from abroad, one of each format."""

import json

INSTANCE = "http://www.xbrl.org/2003/instance"
FSA, FRC = "http://xbrl.dcca.dk/fsa", "http://xbrl.frc.org.uk/fr/2021-01-01/core"
IFRS = "https://xbrl.ifrs.org/taxonomy/2022-03-24/ifrs-full"
LEI = "5299000EXAMPLE000042"
YEAR, END, BEFORE = "2022-01-01/2022-12-31", "2022-12-31", "2021-12-31"
DOCTYPE = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "xhtml1-strict.dtd">'


def fact(name, text, period=END, *members, unit="money", context=None, **attributes):
    """`name` has the prefix a: for amounts, or g: for general facts."""
    name = name if ":" in name else f"a:{name}"
    context = context or "-".join(["c", period.replace("/", "-"), *members])
    return name, text, period, members, unit, context, attributes


def words(name, text, *members, **attributes):
    return fact(f"g:{name}", text, YEAR, *members, unit=None, **attributes)


def _resources(facts, scheme, entity, currency):
    contexts = {}
    for _, _, period, members, _, context, _ in facts:
        start, _, end = period.rpartition("/")
        dates = (
            f"<x:startDate>{start}</x:startDate><x:endDate>{end}</x:endDate>"
            if start
            else f"<x:instant>{end}</x:instant>"
        )
        segment = "".join(
            f'<d:explicitMember dimension="a:D{n}">a:{each}</d:explicitMember>' for n, each in enumerate(members)
        )
        contexts[context] = (
            f'<x:context id="{context}"><x:entity><x:identifier scheme="{scheme}">{entity}</x:identifier>'
            f"<x:segment>{segment}</x:segment></x:entity><x:period>{dates}</x:period></x:context>\n"
        )
    units = {"money": f"iso:{currency}", "yen": "iso:JPY", "pure": "x:pure"}
    return "".join(contexts.values()) + "".join(
        f'<x:unit id="{name}"><x:measure>{measure}</x:measure></x:unit>' for name, measure in units.items()
    )


def _attributes(context, unit, more):
    given = {"contextRef": context, "unitRef": unit, **more}
    return " ".join(f'{name}="{value}"' for name, value in given.items() if value is not None)


def _prefixes(amounts, general):
    return f'xmlns:x="{INSTANCE}" xmlns:d="http://xbrl.org/2006/xbrldi" xmlns:a="{amounts}" xmlns:g="{general}"'


def instance(facts, amounts=FSA, general="http://xbrl.dcca.dk/gsd", scheme="http://www.dcca.dk/cvr", currency="DKK"):
    body = "".join(
        f"<{name} {_attributes(context, unit, more)}>{text}</{name}>\n"
        for name, text, _, _, unit, context, more in facts
    )
    return f"<x:xbrl {_prefixes(amounts, general)}>{_resources(facts, scheme, '12345678', currency)}{body}</x:xbrl>"


def inline(facts, amounts=FRC, general=FRC, entity=("http://www.companieshouse.gov.uk/", "1234567"), doctype=DOCTYPE):
    body = ""
    for name, text, _, _, unit, context, more in facts:
        tag = "ix:nonFraction" if unit else "ix:nonNumeric"
        body += f'<p>&pound;&nbsp;<{tag} name="{name}" {_attributes(context, unit, more)}>{text}</{tag}></p>\n'
    return (
        f'{doctype}<html xmlns="http://www.w3.org/1999/xhtml" xmlns:ix="http://www.xbrl.org/2013/inlineXBRL" '
        f"{_prefixes(amounts, general)}><body><ix:header><ix:resources>{_resources(facts, *entity, 'GBP')}"
        f"</ix:resources></ix:header>{body}</body></html>"
    )


def balance(assets=1000, *members, period=END, **more):
    """In the concepts of both Denmark and IFRS. Current assets are 60%, equity 30% and current liabilities 50%."""
    shares = {
        "Assets": 10, "CurrentAssets": 6, "Equity": 3, "LiabilitiesOtherThanProvisions": 7, "Liabilities": 7,
        "ShorttermLiabilitiesOtherThanProvisions": 5, "CurrentLiabilities": 5,
    }  # fmt: skip
    return [fact(name, assets * share // 10, period, *members, **more) for name, share in shares.items()]


DANISH = [
    words("NameOfReportingEntity", "Rugbrød ApS"),
    words("ReportingPeriodEndDate", END),
    *balance(),
    fact("ProfitLoss", 40, YEAR),
    fact("AverageNumberOfEmployees", 7, YEAR, unit="pure"),
]
BRITISH = [
    words("EntityCurrentLegalOrRegisteredName", "Caf&eacute; <b>Kettle</b><ix:exclude> (draft)</ix:exclude> Ltd"),
    words("BalanceSheetDate", "31.12.22", format="t:datedaymonthyear"),
    words("LegalFormEntity", "", "PrivateLimitedCompanyLtd"),
    fact("FixedAssets", 400),
    fact("CurrentAssets", 600),
    fact("Creditors", 500, END, "WithinOneYear"),
    fact("Creditors", 200, END, "AfterOneYear"),
    fact("Equity", 300),
]
OLD_BRITISH = [
    words("CompaniesHouseRegisteredNumber", "SC12345"),
    fact("TangibleFixedAssets", 400),
    fact("CurrentAssets", 600),
    fact("CreditorsDueWithinOneYearTotalCurrentLiabilities", 500),
    fact("ProvisionsForLiabilitiesCharges", 200),
    fact("ShareholderFunds", 300),
]


def xbrl_json(facts):
    def period(text):
        return text.replace(END, "2023-01-01T00:00:00").replace(BEFORE, "2022-01-01T00:00:00")

    return json.dumps({
        "documentInfo": {"namespaces": {"a": IFRS, "scheme": "http://standards.iso.org/iso/17442"}},
        "facts": {
            f"f{number}": {
                "value": str(text),
                "dimensions": {"concept": name, "entity": f"scheme:{LEI}", "period": period(dates), "unit": "iso4217:EUR"}
                | {f"a:{member}Axis": f"a:{member}" for member in members},
            }
            for number, (name, text, dates, members, *_) in enumerate(facts)
        },
    })  # fmt: skip


def company_facts(*more):
    """A whole year, after these facts."""
    amounts = {"Assets": 1000, "AssetsCurrent": 600, "StockholdersEquity": 300, "LiabilitiesCurrent": 500}
    stated = [(name, value, END, "10-K", "2023-03-01") for name, value in (amounts | {"Liabilities": 700}).items()]
    return only_facts([*more, *stated, ("NetIncomeLoss", 40, YEAR, "10-K", "2023-03-01")])


def only_facts(facts):
    """Company facts. Each is a concept, a value, a period, a form, the day on which it was filed, and any currency."""
    concepts = {}
    for name, value, period, form, filed, *currency in facts:
        start, _, end = period.rpartition("/")
        entry = {"end": end, "val": value, "form": form, "filed": filed} | ({"start": start} if start else {})
        units = concepts.setdefault(name, {"units": {}})["units"]
        units.setdefault(currency[0] if currency else "USD", []).append(entry)
    return json.dumps({"cik": 4242, "entityName": "Acme Inc.", "facts": {"us-gaap": concepts}})


FRENCH_FULL = {"CO.m1": 1500, "CO.m3": 1000, "CO.m4": 9, "CJ.m3": 600, "DL.m1": 300, "EC.m1": 700, "EG.m1": 500}
FRENCH_SIMPLIFIED = {"110.m3": 1000, "096.m3": 600, "142.m3": 300, "156.m3": 250, "176.m3": 700, "195.m3": 200}


def inpi(boxes, kind="C"):
    lines = "".join(f'<liasse code="{key[:-3]}" {key[-2:]}="{value:015}"/>\n' for key, value in boxes.items())
    return (
        '<bilans xmlns="fr:inpi:odrncs:bilansSaisisXML"><bilan><identite><siren>012345678</siren>'
        "<date_cloture_exercice>20221231</date_cloture_exercice><code_activite>1071C</code_activite>"
        f"<date_cloture_exercice_n-1>20211231</date_cloture_exercice_n-1><code_type_bilan>{kind}</code_type_bilan>"
        f"<code_devise>EUR</code_devise></identite><detail><page>{lines}</page></detail></bilan></bilans>"
    )


def norwegian_bulk(**assets_by_type):
    parts = ""
    for kind, assets in assets_by_type.items():
        for fields in ({172: 0.04}, {219: 1, 194: 0.6, 250: 0.3, 85: 0.5, 1119: 0.7}):
            parts += (
                f"<del><hode><orgnr>912345678</orgnr><regnskapstype>{kind}</regnskapstype><orgform>AS</orgform>"
                "<valutakode>NOK</valutakode><avslutningsdato>20221231</avslutningsdato></hode>"
                + "".join(
                    f"<info><feltkode>{code}</feltkode><sum>{assets * share:.2f}</sum></info>\n"
                    for code, share in fields.items()
                )
                + "</del>"
            )
    return f"<deler>{parts}</deler>"


NORWEGIAN_REPLY = {
    "regnskapstype": "SELSKAP",
    "virksomhet": {"organisasjonsnummer": "987654321", "organisasjonsform": "ASA"},
    "regnskapsperiode": {"fraDato": "2022-01-01", "tilDato": END},
    "valuta": "USD",
    "eiendeler": {"sumEiendeler": 1000, "omloepsmidler": {"sumOmloepsmidler": 600}},
    "egenkapitalGjeld": {"egenkapital": {"sumEgenkapital": 300}, "gjeld": {"sumGjeld": 700, "sumKortsiktigGjeld": 500}},
}
_RECORD = {
    "cvrNummer": 12345678,
    "virksomhedsstatus": [{"status": "UNDER KONKURS", "periode": {"gyldigFra": "2024-02-01"}}],
    "virksomhedMetadata": {
        "nyesteNavn": {"navn": "Rugbrød A/S"},
        "nyesteVirksomhedsform": {"kortBeskrivelse": "A/S"},
        "nyesteHovedbranche": {"branchekode": "11100", "periode": {"gyldigFra": "2025-01-01"}},
        "stiftelsesDato": "1890-05-17",
    },
}
DANISH_REGISTER = json.dumps({"hits": {"hits": [{"_source": {"Vrvirksomhed": _RECORD}}]}})
_OLD_GAAP = "http://www.xbrl.org/uk/fr/gaap/pt/2004-12-01"
# Each has assets of 1000 at the end of 2022, as in balance(). Then come its id and currency.
FILINGS = {
    "danish.xml": (instance(DANISH), "DK12345678", "DKK"),
    "british.html": (inline(BRITISH), "GB01234567", "GBP"),
    "old_british.xml": (instance(OLD_BRITISH, _OLD_GAAP, _OLD_GAAP, "", "GBP"), "GBSC012345", "GBP"),
    "ifrs.xhtml": (inline(balance(), IFRS, entity=("http://standards.iso.org/iso/17442", LEI)), LEI, "GBP"),
    "ifrs.json": (xbrl_json(balance()), LEI, "EUR"),
    "sec.json": (company_facts(), "US0000004242", "USD"),
    "french_full.xml": (inpi(FRENCH_FULL), "FR012345678", "EUR"),
    "french_simplified.xml": (inpi(FRENCH_SIMPLIFIED, "S"), "FR012345678", "EUR"),
    "norwegian.xml": (norwegian_bulk(S=1000), "NO912345678", "NOK"),
    "norwegian.json": (json.dumps([NORWEGIAN_REPLY]), "NO987654321", "USD"),
}

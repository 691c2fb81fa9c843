"""Official filings from abroad, on invented files."""

import re
import zipfile
from random import Random

import pytest
from abroad import (
    BEFORE,
    BRITISH,
    DANISH,
    DANISH_REGISTER,
    END,
    FILINGS,
    FRENCH_FULL,
    FRENCH_SIMPLIFIED,
    IFRS,
    YEAR,
    balance,
    company_facts,
    fact,
    inline,
    inpi,
    instance,
    norwegian_bulk,
    words,
    xbrl_json,
)
from reading import column, numbers, read

from finhealth_db.readers.abroad import tables
from finhealth_db.readers.base import Refusal
from finhealth_db.readers.formats import documents
from finhealth_db.resources import DBT_PROJECT
from finhealth_db.schema.items import STATEMENT_ITEMS

TOTALS = ("total_assets", "current_assets", "equity", "current_liabilities", "total_liabilities")


@pytest.fixture
def rows(tmp_path):
    def of(text, **options):
        (tmp_path / "a").write_text(text, encoding="utf-8")
        return read(tmp_path / "a", **options)

    return of


def amounts(found, *names):
    (row,) = found
    return [numbers([row], name)[0] for name in names or TOTALS]


@pytest.mark.parametrize("name", FILINGS)
def test_each_format_gives_its_company_and_its_balance_sheet(rows, name):
    text, company, currency = FILINGS[name]
    (row,) = found = rows(text)
    assert (row["company_id"], row["closing_date"], row["currency"]) == (company, END, currency)
    assert row["country"] == ("ZZ" if name.startswith("ifrs") else company[:2])
    assert amounts(found) == [1000, 600, 300, 500, 700]
    assert not row.keys() & {"revenue", "is_complete"}


def test_every_table_names_only_items_and_defines_a_name_before_it_is_used():
    files = sorted(DBT_PROJECT.with_name("finhealth_db").glob("readers/abroad/concepts/*.csv"))
    assert len(files) > 5
    for file in files:
        table, defined = tables.table(file.stem), {"0"}
        for rule in table.rules:
            assert rule.name in (*STATEMENT_ITEMS, "balance") or rule.name.startswith("_"), file
            assert rule.keys <= defined | table.concepts, (file, rule)
            defined.add(rule.name)
        assert not [key for key in table.concepts if "_" in key], file


@pytest.mark.parametrize(
    ("text", "attributes", "value"),
    [
        ("1,234.5", {"format": "t:numdotdecimal"}, 1234.5),
        ("1.234,5", {"format": "t:num-comma-decimal"}, 1234.5),
        ("1&nbsp;234", {"format": "t:numspacecomma", "scale": 3}, 1234000),
        ("<b>12</b>", {"sign": "-", "decimals": -3}, -12),
        ("&ndash;", {"format": "t:zerodash"}, 0),
        ("", {}, None),
    ],
)
def test_an_inline_number_takes_its_format_scale_and_sign(rows, text, attributes, value):
    assert amounts(rows(inline([*BRITISH, fact("ProfitLoss", text, YEAR, **attributes)])), "net_income") == [value]


def test_an_inline_filing_gives_its_name_and_legal_form(rows):
    (row,) = rows(inline(BRITISH))
    assert (row["name"], row["legal_form"]) == ("Café Kettle Ltd", "private_limited")


def test_an_american_date_has_its_month_first(rows):
    closing = words("DocumentPeriodEndDate", "03/04/2022", format="t:date-month-day-year")
    text = inline(
        [closing, fact("Assets", 5, "2022-03-04")],
        "http://fasb.org/us-gaap/2022",
        "http://xbrl.sec.gov/dei/2022",
        ("http://www.sec.gov/CIK", "42"),
    )
    (row,) = rows(text)
    assert (row["company_id"], row["closing_date"], row["total_assets"]) == ("US0000000042", "2022-03-04", "5")


@pytest.mark.parametrize("declaration", ['SYSTEM "{}"', '"secret"'])
def test_an_entity_that_a_doctype_declares_is_never_resolved(rows, tmp_path, declaration):
    (secret := tmp_path / "other.txt").write_text("secret")
    doctype = f'<!DOCTYPE html SYSTEM "{secret.as_uri()}" [<!ENTITY own {declaration.format(secret.as_uri())}>]>'
    named = [words("EntityCurrentLegalOrRegisteredName", "&own;"), *BRITISH]
    assert column(rows(inline(named, doctype=doctype)), "name") == ["&own;"]


def test_last_year_never_fills_a_gap_or_becomes_a_filing(rows, caplog):
    last_year = [*balance(2000, period=BEFORE), fact("Revenue", 9, f"2021-01-01/{BEFORE}")]
    assert amounts(rows(instance(DANISH + last_year)), "total_assets", "revenue") == [1000, None]
    assert amounts(rows(xbrl_json(last_year + balance())), "total_assets", "revenue") == [1000, None]
    (row,) = rows(instance(DANISH[:2] + last_year))
    assert (row["closing_date"], row["has_amounts"], row["currency"]) == (END, "False", "DKK")
    assert "No amounts for the year" in caplog.text


def test_a_quarter_a_segment_and_a_translation_are_not_the_year(rows):
    others = [
        fact("Revenue", 1, f"2022-10-01/{END}"),
        fact("Revenue", 2, YEAR, "TwoYearsAgoMember"),
        fact("Revenue", 3, YEAR, unit="yen"),
    ]
    assert amounts(rows(instance(DANISH + others)), "net_income", "revenue") == [40, None]


@pytest.mark.parametrize(
    "text",
    [
        instance([*DANISH, *balance(5000, "ConsolidatedMember"), fact("Revenue", 9, YEAR, "ConsolidatedMember")]),
        instance([*balance(1000, "SoloMember"), *balance(5000), fact("Revenue", 9, YEAR)]),
        instance([*balance(), *balance(5000, context="now_C_"), fact("Revenue", 9, YEAR, context="year_C_")], IFRS),
        xbrl_json([*balance(1000, "SeparateMember"), *balance(5000), fact("Revenue", 9, YEAR)]),
        norwegian_bulk(K=5000, S=1000),
    ],
    ids=["group marked", "company marked", "context id", "separate", "norway"],
)
def test_the_companys_own_accounts_take_nothing_from_the_groups(rows, text):
    assert amounts(found := rows(text), "total_assets", "equity", "revenue") == [1000, 300, None]
    assert column(found, "format") == ["other"]


def test_group_accounts_alone_are_stored_as_consolidated(rows):
    found = rows(instance([*DANISH[:2], fact("ProfitLoss", 1, YEAR), *balance(5000, "ConsolidatedMember")]))
    assert amounts(found, "total_assets", "net_income") == [5000, None]
    assert column(found, "format") == ["consolidated"]


@pytest.mark.parametrize("group", ["a.xml", "z.xml"])
def test_a_groups_file_does_not_replace_the_companys(tmp_path, caplog, group):
    (tmp_path / "m.xml").write_text(inpi(FRENCH_FULL))
    (tmp_path / group).write_text(inpi({"CO.m3": 5000}, "K"))
    assert amounts(read(tmp_path), "total_assets") == [1000]
    assert "The group's accounts are left out" in caplog.text


def test_two_values_make_an_amount_unknown_unless_one_is_the_other_rounded(rows):
    twice = [fact("Revenue", 1234, YEAR, decimals=0), fact("Revenue", 1000, YEAR, decimals=-3)]
    assert amounts(rows(instance([*DANISH, *twice, fact("ProfitLoss", 41, YEAR)])), "revenue", "net_income") == [
        1234,
        None,
    ]


@pytest.mark.parametrize(
    ("stated", "totals"),
    [
        ({"CurrentAssets": 600, "Equity": 600}, [600, 600, 600, 0, 0]),
        ({"FixedAssets": 400, "Equity": 300, "Creditors WithinOneYear": -100}, [400, 0, 300, 100, 100]),
        ({"Debtors": 500, "CashBankOnHand": 100, "Creditors": 200, "Equity": 400}, [600, 600, 400, 200, 200]),
        ({"CurrentAssets": 600, "NetCurrentAssetsLiabilities": 100, "Equity": 100}, [600, 600, 100, 500, 500]),
        # The fixed assets or the creditors are not tagged, and nothing shows how large they are.
        ({"CurrentAssets": 600, "Creditors WithinOneYear": 500, "Equity": 300}, [None, 600, 300, 500, None]),
        ({"CurrentAssets": 600, "Equity": 300}, [None, 600, 300, None, None]),
        ({"CashBankOnHand": 2, "Equity": 1}, [None, None, 1, None, None]),
        (
            {
                "CurrentAssets": 600,
                "Creditors WithinOneYear": 500,
                "TotalAssetsLessCurrentLiabilities": 300,
                "Equity": 300,
            },
            [800, 600, 300, 500, 500],
        ),
    ],
)
def test_an_untagged_amount_is_nil_only_if_the_balance_proves_it(rows, caplog, stated, totals):
    facts = [
        fact(key.split()[0], abs(value), END, *key.split()[1:], sign="-" if value < 0 else None)
        for key, value in stated.items()
    ]
    assert amounts(rows(inline(facts))) == totals
    assert ("does not balance" in caplog.text) == (totals[0] is None)


def test_one_warning_serves_all_the_filings_that_do_not_balance(tmp_path, caplog):
    for number in range(8):
        (tmp_path / f"{number}.xml").write_text(inpi(FRENCH_FULL | {"DL.m1": 301 if number == 0 else 200}))
    assert len(read(tmp_path)) == 8
    (message,) = caplog.messages
    assert re.search(r"does not balance.*1\.xml, .*2\.xml, .*3\.xml and 4 more", message)


def test_a_withheld_french_income_statement_is_unknown(rows):
    names = ("net_income", "revenue", "operating_result", "profit_before_tax", "ebit")
    assert amounts(rows(inpi(FRENCH_FULL | {"DI.m1": -40})), *names) == [-40, None, None, None, None]
    published = {"HN.m1": 40, "HK.m1": 10, "GU.m3": 5, "GG.m3": 52, "FJ.m1": 1, "FJ.m3": 900}
    assert amounts(rows(inpi(FRENCH_FULL | published)), *names) == [40, 900, 52, 50, 55]


@pytest.mark.parametrize(("boxes", "current"), [({"166.m3": 450}, None), ({"156.m3": 0, "166.m3": 700}, 700)])
def test_french_debts_with_no_term_are_current_only_if_none_is_a_loan(rows, boxes, current):
    stated = {key: value for key, value in FRENCH_SIMPLIFIED.items() if key != "195.m3"}
    assert amounts(rows(inpi(stated | boxes, "S")), "current_liabilities") == [current]


def test_company_facts_give_each_year_as_it_was_last_filed(rows):
    found = rows(
        company_facts(
            ("Assets", 1001, END, "10-K", "2024-03-01"),
            ("Assets", 7, END, "10-Q", "2024-05-01"),
            ("Assets", 8, "2023-06-30", "10-K", "2024-03-01"),
            ("NetIncomeLoss", 9, f"2022-10-01/{END}", "10-K", "2024-03-01"),
            ("Assets", 2000, "2023-12-31", "10-K", "2024-03-01"),
            ("NetIncomeLoss", 80, "2023-01-01/2023-12-31", "10-K", "2024-03-01"),
        )
    )
    assert column(found, "closing_date") == [END, "2023-12-31"]
    assert (numbers(found, "total_assets"), numbers(found, "net_income")) == ([1001, 2000], [40, 80])


@pytest.mark.parametrize(
    ("concept", "text", "remark"),
    [
        ("TypeOfModifiedOpinionOnAuditedFinancialStatements", "Opinion", "False"),
        ("TypeOfModifiedOpinionOnAuditedFinancialStatements", "Qualified Opinion", "True"),
        ("TypeOfModifiedOpinionOnAuditedFinancialStatementsExtendedReview", "Konklusion med forbehold", "True"),
        ("MaterialUncertaintyConcerningGoingConcernAudit", "See note 1.", "True"),
        ("DescriptionOfQualificationsOfAuditedFinancialStatements", "We have audited.", None),
    ],
)
def test_a_danish_filing_gives_what_the_danish_model_needs(rows, concept, text, remark):
    (row,) = rows(instance([*DANISH, words(concept, text)]))
    assert (row.get("auditor_remark"), row["legal_form"], row["employees"]) == (remark, "private_limited", "7")


def test_the_danish_register_describes_a_company_and_its_bankruptcy(rows):
    company, event = rows(DANISH_REGISTER)
    names = ("kind", "company_id", "country", "legal_form", "founded_on", "nace", "nace_version")
    assert [company[name] for name in names] == [
        "companies", "DK12345678", "DK", "public_limited", "1890-05-17", "011100", "2.1",
    ]  # fmt: skip
    assert (event["company_id"], event["event"], event["event_date"]) == ("DK12345678", "bankruptcy", "2024-02-01")


def test_an_interim_report_is_left_out(rows, caplog):
    assert rows(instance([*DANISH, words("InformationOnTypeOfSubmittedReport", "Halvårsrapport")])) == []
    assert "Not an annual report" in caplog.text


def test_set_fills_only_what_a_filing_lacks(rows, caplog):
    (row,) = rows(xbrl_json(balance()), constants={"country": "fi", "currency": "USD"})
    assert (row["country"], row["currency"]) == ("FI", "EUR")
    assert [message.split(" does")[0] for message in caplog.messages] == ["--set currency"]


def test_a_folder_or_zip_leaves_out_plain_pages_and_a_list_of_its_filings(tmp_path, caplog):
    files = {
        "a.html": inline(BRITISH),
        "report.html": "<html><br></html>",
        "list.csv": "file,company_id,closing_date,equity\na.html,A,2022-12-31,1\n",
        "own.csv": "file,company_id,closing_date,equity\nelsewhere.html,B,2022-12-31,1\n",
    }
    (folder := tmp_path / "folder").mkdir()
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name, text in files.items():
            (folder / name).write_text(text)
            archive.writestr(f"inner/{name}", text)
    for path in (folder, tmp_path / "a.zip"):
        assert column(read(path), "company_id") == ["GB01234567", "B"]
    assert caplog.text.count("list.csv is a list of the filings beside it") == 2
    assert column(read(folder / "list.csv"), "company_id") == ["A"]


def test_only_the_report_of_an_esef_package_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("acme/META-INF/taxonomyPackage.xml", "<taxonomyPackage/>")
        archive.writestr("acme/acme.example/labels.xml", "<linkbase/>")
        archive.writestr("acme/reports/acme.xhtml", FILINGS["ifrs.xhtml"][0])
    assert amounts(read(tmp_path / "a.zip"), "total_assets") == [1000]


REFUSED = {
    '"1,5" in Equity is not a number in the format': inline([fact("Equity", "1,5", format="t:numdotdecimal")]),
    'has the format "roman"': inline([fact("Equity", "XL", format="t:roman")]),
    'has the scale "999"': inline([fact("Equity", 1, scale=999)]),
    "in equity is": inline([fact("Equity", 1, scale=30)]),
    '"NaN" in Assets is not a number': instance([fact("Assets", "NaN")]),
    "is not a currency": instance(balance(unit="pure")),
    "has no context": instance(DANISH).replace('id="c-2022-12-31"', 'id="other"'),
    "it is about both": instance(DANISH).replace("12345678", "87654321", 1),
    "does not say its company": instance(balance(), scheme="other"),
    "is not a company's number": inpi(FRENCH_FULL).replace("012345678", "0123456789"),
    "it has a DOCTYPE": "<!DOCTYPE x>" + instance(DANISH),
    "nor in another that finhealth reads": inline(balance(), "other"),
    "is neither company nor group": norwegian_bulk(X=1),
    "it holds no filing": "<deler/>",
    "no amounts from an annual report": company_facts().replace("10-K", "10-Q"),
    "is not laid out as XBRL": '{"documentInfo": {}, "facts": {"a": 1}}',
    "lists no Danish companies": '{"hits": {"hits": [1]}}',
    "not well-formed XML": inline([words("Note", "<b>" * 5000 + "</b>" * 5000)]),
    "not valid JSON": '{"cik": 1, "facts": ' + "[" * 100_000,
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_safely_is_refused(rows, message):
    with pytest.raises(Refusal, match=re.escape(message)):
        rows(REFUSED[message])


@pytest.mark.parametrize("name", ["british.html", "sec.json"])
def test_a_document_has_a_largest_size(rows, monkeypatch, name):
    monkeypatch.setattr(documents, "LARGEST_DOCUMENT", 100)
    with pytest.raises(Refusal, match="far more than a filing"):
        rows(FILINGS[name][0])


def mutated(whole, random):
    """Damages bytes, or swaps a value for another, which more often gets past the parser."""
    content = bytearray(whole)
    for _ in range(random.choice([1, 1, 3])):
        values = list(re.finditer(rb'(?<=>)[^<>\n]+(?=<)|(?<==")[^"]*|(?<=: )("[^"]*"|[0-9]+|{[^{}]*})', content))
        if values and random.random() < 0.7:
            start, end = random.choice(values).span()
            content[start:end] = random.choice(
                [b"", b"0", b"-1", b"1e999", b"9" * 30, b"null", b"[]", b"{}", b'"\\ud800"', b"0001-01-01T00:00:00"]
            )
        else:
            at = random.randrange(len(content) or 1)
            content[at : random.choice([at, at + 1, at + 9, len(content)])] = random.choice(
                [b"", b'"', b",", b"<", b"&", b"9", b"-", b"e", b"\0", random.randbytes(1)]
            )
    return bytes(content)


@pytest.mark.parametrize("name", [*FILINGS, "register"])
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path, name):
    whole, path, outcomes = FILINGS.get(name, [DANISH_REGISTER])[0].encode(), tmp_path / "damaged", set()
    for seed in range(150):
        path.write_bytes(mutated(whole, Random(seed)))
        try:
            found = read(path)
        except Refusal as refusal:
            assert str(refusal).startswith(str(path)), seed
            outcomes.add("refused")
        else:
            assert all(row["company_id"] and abs(float(row.get("equity") or 0)) <= 1e15 for row in found), seed
            outcomes.add("read")
    assert outcomes == {"read", "refused"}

"""What the inline XBRL specification asks of a reader: whole texts, the formats of dates, and sets of pages."""

import re
import zipfile
from pathlib import Path

import pytest
from abroad import DANISH, FSA, YEAR, balance, fact, inline, words
from lxml import etree
from reading import column, numbers, read

from finhealth_db.readers.base import Refusal
from finhealth_db.readers.formats.archive import list_files
from finhealth_db.readers.formats.xbrl import from_xml, number

FAULTS = Path(__file__).parents[1] / "faults" / "filings"
CVR = "http://www.dcca.dk/cvr"


def facts_of(body):
    page = f'<html xmlns:ix="http://www.xbrl.org/2013/inlineXBRL"><body>{body}</body></html>'
    return from_xml(etree.fromstring(page)).facts


def text_fact(content, **attributes):
    more = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    return f'<ix:nonNumeric name="a:Text" contextRef="c" {more}>{content}</ix:nonNumeric>'


def danish(facts, company="12345678"):
    return inline(facts, FSA, "http://xbrl.dcca.dk/gsd", (CVR, company), doctype="")


def test_an_id_that_runs_on_is_read_whole():
    rows = read(FAULTS / "continuation_id")
    assert column(rows, "company_id") == ["DK12345674", "DK12999992"]
    assert numbers(rows, "total_assets") == [1000, 9000]


def test_a_name_an_opinion_and_a_date_that_run_on_are_read_whole():
    (named,) = read(FAULTS / "continuation_text" / "name.xhtml")
    assert named["name"] == "Opdigtet Handel ApS"
    assert (named["legal_form"], named["auditor_remark"]) == ("private_limited", "True")
    for path in ("continuation_text/date.xhtml", "continued_date"):
        (row,) = read(FAULTS / path)
        assert (row["closing_date"], row["has_amounts"]) == ("2024-12-31", "True")


def test_excluded_text_is_left_out_of_a_fact_and_of_its_continuations():
    inner = text_fact("two<ix:exclude>?</ix:exclude>")
    body = '<ix:continuation id="b">c<ix:exclude>page 2</ix:exclude>d</ix:continuation> no '
    body += text_fact(f"<b>a</b><ix:exclude>page {inner}</ix:exclude>{' ' * 900}b", continuedAt="b")
    assert [each.text for each in facts_of(body)] == ["a bcd", "two"]


def test_a_fact_within_a_fact_counts_for_both():
    inner = text_fact("December 31", format="t:date-monthname-day-en")
    outer = text_fact(f"{inner}, 2024", format="t:date-monthname-day-year-en")
    assert [each.text for each in facts_of(outer)] == ["2024-12-31", "--12-31"]
    amount = '<ix:nonFraction name="a:N" contextRef="c" unitRef="u" format="t:num-dot-decimal" {}>{}</ix:nonFraction>'
    nested = amount.format('scale="3" sign="-"', amount.format("", "1,200"))
    assert [number(each) for each in facts_of(nested)] == [-1_200_000, 1200]


@pytest.mark.parametrize("rest", ["", '<ix:continuation id="a" continuedAt="a">34</ix:continuation>'])
def test_a_text_that_breaks_off_or_goes_round_is_left_out_with_a_warning(tmp_path, caplog, rest):
    cut = words("IdentificationNumberCvrOfReportingEntity", "12", continuedAt="a")
    (tmp_path / "a.xhtml").write_text(danish([*DANISH, cut]).replace("</body>", f"{rest}</body>"))
    assert column(read(tmp_path), "company_id") == ["DK12345678"]
    assert 'a.xhtml has a text that breaks off at the continuation "a"' in caplog.text


def test_the_facts_of_a_second_target_belong_to_the_filing(tmp_path):
    national = words("IdentificationNumberCvrOfReportingEntity", "87654321", target="DKGAAP")
    listed = inline([national, *balance()], FSA, "http://xbrl.dcca.dk/gsd", ("http://standards.iso.org/iso/17442", "X"))
    (tmp_path / "a.xhtml").write_text(listed)
    assert column(read(tmp_path), "company_id") == ["DK87654321"]


DATES = """
    date-day-month-year            3.4.24                     2024-04-03
    date-day-month-year            3/5/99                     1999-05-03
    date-month-day-year            03/04/2024                 2024-03-04
    date-year-month-day            ２０２４年３月４日          2024-03-04
    date-monthname-day-year-en     Sept. 30th, 2024           2024-09-30
    date-day-monthname-year-en     31st day of DECEMBER 2024  2024-12-31
    date-day-monthname-year-bg     31 декември 2024 г.        2024-12-31
    date-day-monthname-year-cs     30. června 2024            2024-06-30
    date-day-monthname-year-cs     31. cervence 2024          2024-07-31
    date-day-monthname-year-cy     31ain Mawrth 2024          2024-03-31
    date-day-monthname-year-da     31. maj 2024               2024-05-31
    date-day-monthname-year-de     31. Jänner 2024            2024-01-31
    date-day-monthname-year-de     31. Maerz 2024             2024-03-31
    date-day-monthname-year-el     31 ΙΟΥΛΊΟΥ 2024            2024-07-31
    date-day-monthname-year-es     31 de diciembre de 2024    2024-12-31
    date-day-monthname-year-et     30. juuni 2024             2024-06-30
    date-day-monthname-year-fi     30. marraskuuta 2024       2024-11-30
    date-day-monthname-year-fr     1er juillet 2024           2024-07-01
    date-day-monthname-year-hi     ३० जून २०२४                 2024-06-30
    date-day-monthname-year-hr     31. listopada 2024.        2024-10-31
    date-day-monthname-year-it     30 giugno 2024             2024-06-30
    date-day-monthname-year-nl     31-mrt-2024                2024-03-31
    date-day-monthname-year-no     31. desember 2024          2024-12-31
    date-day-monthname-year-pl     30 listopada 2024 r.       2024-11-30
    date-day-monthname-year-pt     31 de outubro de 2024      2024-10-31
    date-day-monthname-year-ro     30 noiembrie 2024          2024-11-30
    date-day-monthname-year-sk     31. mája 2024              2024-05-31
    date-day-monthname-year-sl     31. avgusta 2024           2024-08-31
    date-day-monthname-year-sv     31 augusti 2024            2024-08-31
    date-day-monthroman-year       31 VIII 2024               2024-08-31
    date-year-day-monthname-lv     2024. gada 30. jūnijs      2024-06-30
    date-year-monthname-day-hu     2024. szeptember 30        2024-09-30
    date-year-monthname-day-lt     2024 m. rugsėjo 30 d.      2024-09-30
    date-jpn-era-year-month-day    令和元年5月1日              2019-05-01
    dateerayearmonthdayjp          平成31年4月30日             2019-04-30
    date-ind-day-monthname-year-hi  1 Chaitra 1879            1957-03-22
    calindaymonthyear              6 माघ 1945                  2024-01-26
    datedaymonthyeardk             31. okt. 2024              2024-10-31
    datedaymonthyearin             31 मार्च 2024                2024-03-31
    datedoteu                      03.04.24                   2024-04-03
    dateslashus                    03/04/24                   2024-03-04
    datelonguk                     3 April 2024               2024-04-03
    dateshortus                    Apr 3, 2024                2024-04-03
    date-day-month                 29/02                      --02-29
    date-monthname-year-fr         août 2024                  2024-08
    date-day-monthname-year-en     31 February 2024           31 February 2024
    date-day-monthname-year-fr     30 jui 2024                30 jui 2024
    date-day-monthname-year-xx     30 June 2024               30 June 2024
    date-day-month-year            2024-12-05                 2024-12-05
    fixed-false                    No                         false
"""


def test_each_format_of_a_date_is_read_and_a_text_that_does_not_fit_is_left_as_it_is():
    for line in DATES.strip().splitlines():
        name, text, value = re.split(" {2,}", line.strip())
        (found,) = facts_of(text_fact(text, format=f"t:{name}"))
        assert found.text == value, line


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [("num-unit-decimal", "1.234 euro 5 cent", "1234.05"), ("num-dot-decimal-apos", "1`234.567 8", "1234.5678")],
)
def test_the_rarer_formats_of_numbers_are_read(name, text, value):
    (found,) = facts_of(f'<ix:nonFraction name="a:N" unitRef="u" format="t:{name}">{text}</ix:nonFraction>')
    assert str(number(found)) == value


def test_filings_with_their_months_in_danish_spanish_and_norwegian_are_read():
    rows = read(FAULTS / "date_formats")
    assert column(rows, "closing_date") == ["2024-05-31", "2024-12-31", "2024-12-31", "2024-12-31"]
    assert rows[1]["founded_on"] == "1999-05-03"
    assert numbers(rows, "total_assets") == [1000] * 4


def test_pages_that_share_their_contexts_are_one_filing(tmp_path):
    pages = sorted((FAULTS / "two_documents").iterdir())
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for page in pages:
            archive.write(page, page.name)
        archive.writestr("report_lab.xml", '<link:linkbase xmlns:link="http://www.xbrl.org/2003/linkbase"/>')
    for path in (FAULTS / "two_documents", tmp_path / "a.zip"):
        (row,) = read(path)
        assert (row["company_id"], row["total_assets"], row["net_income"]) == ("US0009900018", "1000000000", "90000000")
    (row,) = read(FAULTS / "document_set")
    assert (row["company_id"], row["total_assets"]) == ("US0009999901", "1000")


def test_pages_that_are_named_are_one_file_in_any_order():
    cover, statements = sorted((FAULTS / "two_documents").iterdir())
    (source,) = list_files(cover, statements)
    assert source.name == f"{cover} + report_d2.htm"
    assert list_files(statements, cover) == [source]
    assert source.sha256 != list_files(cover)[0].sha256


def two_pages(assets, company, own_namespace="http://xbrl.example"):
    """A page with the contexts, and one with the facts. The name runs on from the second to the first."""
    name = words("NameOfReportingEntity", "Firma ", continuedAt="rest")
    whole = danish([name, *balance(assets), fact("ProfitLoss", 1, YEAR)], company)
    whole = whole.replace("<html ", f'<html xmlns:own="{own_namespace}" ')
    start, header, rest = re.split("(<ix:header>.*</ix:header>)", whole, flags=re.DOTALL)
    return f'{start}{header}<ix:continuation id="rest">{company}</ix:continuation></body></html>', start + rest


def write(folder, **pages):
    for name, text in pages.items():
        (folder / f"{name}.htm").write_text(text)


def test_filings_in_one_folder_with_the_same_ids_are_told_apart_by_their_names(tmp_path):
    (a, a_d2), (b_d2, b) = two_pages(1000, "11111111"), two_pages(2000, "22222222")
    write(tmp_path, a=a, a_d2=a_d2, b=b, b_d2=b_d2, whole=danish(DANISH, "33333333"))
    rows = read(tmp_path)
    assert column(rows, "name") == ["Firma 11111111", "Firma 22222222", "Rugbrød ApS"]
    assert numbers(rows, "total_assets") == [1000, 2000, 1000]


STRANGERS = {
    "alone": {},
    "two could be its first page": {"x": two_pages(1, "22222222")[0], "y": two_pages(1, "33333333")[0]},
    "another filer's namespace": {"x": two_pages(1, "22222222", "http://other.example/2022")[0]},
    "a filing that is whole": {"x": danish(DANISH, "22222222")},
}


@pytest.mark.parametrize("case", STRANGERS)
def test_a_page_never_takes_the_contexts_of_a_stranger(tmp_path, case):
    write(tmp_path, page=two_pages(5000, "11111111", "http://own.example/2022")[1], **STRANGERS[case])
    with pytest.raises(Refusal, match=r"page\.htm: .* If the filing has several pages, load them all"):
        read(tmp_path)

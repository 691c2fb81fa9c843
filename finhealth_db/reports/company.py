"""The enterprise file of Vivet (2011), table 15, with the reasons and the peers."""

from functools import partial
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.standing import find_subject, notices
from finhealth_db.reports.page import render
from finhealth_db.wording import LANGUAGES, phrase, reason_in_words

_RATIOS = [
    "equity_ratio",
    "short_term_debt_ratio",
    "debt_ratio",
    "interest_burden",
    "current_ratio",
    "cash_to_current_assets",
    "gross_operating_return",
    "net_profit_to_assets",
    "cash_flow_to_debt",
]


def company_report(connection: Connection, company: str, year: int | None = None, language: str = "en") -> str:
    if language not in LANGUAGES:
        raise FinhealthError(f"There is no report in {language!r}. Choose from {', '.join(LANGUAGES)}.")
    subject = find_subject(connection, company, year)
    key = subject.key
    page = partial(
        render,
        language=language,
        say=lambda name, **values: phrase(name, language).format(**values),
        company=subject.known,
        notices=notices(subject, language),
    )
    if subject.filing_id is None:
        return page("company", filing=None)

    def read(statement: str, *parameters: Any) -> list[dict[str, Any]]:
        return query(connection, statement, parameters or key).records()

    this = "where company_id = %s and filing_id = %s"
    (filing,) = read(f"select * from filing_facts {this}")
    years = read(
        "select * from financial_health where company_id = %s and closing_date <= %s order by closing_date desc limit 3",
        key[0],
        filing["closing_date"],
    )
    classes = read(
        "select classes.*, ours.share as own_share, ours.filings, coalesce(in_sector.value, in_all.value) as paper_share, in_sector.sector as paper_sector"
        " from flagship_classes as classes"
        " left join (select * from class_shares where fiscal_year = %s and dimension = 'sector' and member = %s and not is_small_group) as ours using (health_class)"
        " left join paper_benchmarks as in_sector on (in_sector.annex, in_sector.fiscal_year, in_sector.sector, in_sector.subject) = (11, 2009, %s, health_class::text)"
        " left join paper_benchmarks as in_all on (in_all.annex, in_all.fiscal_year, in_all.subject) = (10, 2009, health_class::text)"
        " order by health_class",
        filing["fiscal_year"], filing["sector"], filing["sector"],
    )  # fmt: skip
    ratios = {row["ratio"]: row for row in read(f"select * from peer_ratios {this}")}
    # Two filings of one year are told apart by their closing dates.
    heading = "fiscal_year" if len({row["fiscal_year"] for row in years}) == len(years) else "closing_date"
    return page(
        "company",
        heading=heading,
        filing=filing | years[0],
        years=years[::-1],
        classes=classes,
        reasons=read(f"select * from score_reasons {this} order by effect desc"),
        changes=read(f"select * from score_changes {this} and effect <> 0 order by effect desc"),
        ratios=[ratios[name] for name in _RATIOS],
        notes=[
            (row[heading], reason_in_words(code, language))
            for row in years
            for code in (row["reasons"] or "").split(",")
            if code
        ],
    )

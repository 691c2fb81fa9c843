"""One company: who it is, its accounts, its class and the reasons for it, and its peers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from finhealth_db.database.published import FLAGSHIP
from finhealth_db.database.rows import query, query_file
from finhealth_db.database.target import Connection
from finhealth_db.explaining.credit import credit_in_words, credit_tables
from finhealth_db.explaining.standing import notices, standing_name
from finhealth_db.explaining.subject import Subject, health, other_opinions, subject_of
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import mart
from finhealth_db.reports.page import model_notes, render, words_in
from finhealth_db.wording import Words, nace_code, written_number

Row = dict[str, Any]
YEARS_OF_ACCOUNTS = 5
# Columns of key_figures. One that starts with a space is a part of the line above it.
_STATEMENTS = {
    "key_figures": ["ebitda", "cash_flow", "working_capital", "financial_debt", "employees"],
    "balance_sheet": [
        *["total_assets", " fixed_assets", " current_assets", "  inventories", "  receivables", "  cash", "equity"],
        *["total_liabilities", " provisions", " long_term_debt", " current_liabilities"],
    ],
    "income_statement": [
        *["revenue", "value_added", "staff_costs", "depreciation", "operating_result", "interest"],
        *["profit_before_tax", "net_income"],
    ],
}
# Those of sql/reports/peers.sql.
_RATIOS = {
    "equity_ratio": "Equity / assets",
    "short_term_debt_ratio": "Short-term debt / assets",
    "debt_ratio": "Debt / assets",
    "interest_burden": "Interest / assets",
    "current_ratio": "Current ratio",
    "cash_to_current_assets": "Cash / current assets",
    "gross_operating_return": "Gross operating return",
    "net_profit_to_assets": "Profit / assets",
    "cash_flow_to_debt": "Cash flow / debt",
}
_CLASSES = """
    select classes.*, coalesce(in_sector.value, in_all.value) as paper_share, in_sector.sector as paper_sector
    from health_classes as classes
    left join paper_benchmarks as in_sector on %(is_flagship)s and
        (in_sector.annex, in_sector.fiscal_year, in_sector.sector, in_sector.subject) = (11, 2009, %(sector)s::text, health_class::text)
    left join paper_benchmarks as in_all on %(is_flagship)s and
        (in_all.annex, in_all.fiscal_year, in_all.subject) = (10, 2009, health_class::text)
    where model = %(model)s and model_version = %(version)s order by health_class
"""


def company_report(
    connection: Connection, company: str, year: int | None = None, language: str = "en", model: Version | None = None
) -> str:
    words = words_in(language)
    subject = subject_of(connection, company, year, model)
    words = words.about(subject.known["country"])
    (details,) = _read(connection, "select * from company_details where company_id = %(company)s", subject.key)
    figures = _read(
        connection, "select * from key_figures where company_id = %(company)s order by closing_date", subject.key
    )
    closed = _closed_by(figures, subject.known["as_of"])
    latest = closed[-1] if closed else {}
    page: Row = {
        "company": subject.known,
        "identity": _identity(subject, details, latest, words),
        "notices": notices(subject, words),
        "filing": subject.filing,
        "credit": credit_in_words(credit_tables(connection, subject.known["company_id"]), words),
    }
    if subject.filing:
        shown = _closed_by(figures, subject.filing["closing_date"])[-YEARS_OF_ACCOUNTS:]
        page["accounts"] = _accounts(shown)
        page |= _assessment(connection, subject, subject.filing, details, words)
    return render("company", words, **page)


def _read(connection: Connection, statement: str, key: Row) -> list[Row]:
    return query(connection, statement, key).records()


def _closed_by(figures: list[Row], day: date) -> list[Row]:
    return [row for row in figures if row["closing_date"] <= day]


def _assessment(connection: Connection, subject: Subject, filing: Row, details: Row, words: Words) -> Row:
    """The parts of the page that say what the model makes of the filing."""
    key = subject.key | details
    key["version"] = filing["model_version"]
    key["until"] = max(subject.known["as_of"], filing["closing_date"])
    catalogue = _read(
        connection, "select * from model_catalogue where model = %(model)s and model_version = %(version)s", key
    )
    key["is_flagship"] = any(row["model"] == FLAGSHIP and row["origin"] == "published" for row in catalogue)
    about_model = [model_notes(row, words) for row in catalogue]

    years = health(connection, "company_id = %(company)s and closing_date <= %(until)s", key, subject.version).records()
    headings = _headings(years, words)
    notes = _assumptions(years, headings, words)
    if filing["population"] == "nbb" and filing["score"] is not None:
        (bounds,) = _read(connection, f"select bounds_source from financial_health where {subject.this}", key)
        notes.append(words.say(f"bounds_{bounds['bounds_source']}"))
    notes += [about["limit"] for about in about_model]
    return {
        "headings": headings,
        "years": years,
        "classes": _read(connection, _CLASSES, key),
        "reasons": _reasons(connection, subject, "score_reasons"),
        "changes": _reasons(connection, subject, "score_changes"),
        "peers": _peers(connection, subject, key, words),
        "opinions": other_opinions(connection, subject).records(),
        "notes": notes,
        "disclaimers": [about["disclaimer"] for about in about_model],
    }


def _reasons(connection: Connection, subject: Subject, view: str) -> list[Row]:
    reasons = mart(view, subject.version)
    statement = f"select * from {reasons} as reasons where {subject.this} order by risk_effect desc, importance"
    return _read(connection, statement, subject.key)


def _headings(years: list[Row], words: Words) -> dict[date, str]:
    """By closing date. The year alone would mislead if it has two filings, or one that closes early in the next."""
    has_twins = len({row["fiscal_year"] for row in years}) < len(years)
    runs_over = any(row["fiscal_year"] != row["closing_date"].year for row in years)
    if has_twins or runs_over:
        return {row["closing_date"]: words.date(row["closing_date"]) for row in years}
    return {row["closing_date"]: str(row["fiscal_year"]) for row in years}


def _founded(born: date, as_of: date, words: Words) -> str:
    if born > as_of:
        return words.date(born)
    age = as_of.year - born.year
    if (as_of.month, as_of.day) < (born.month, born.day):
        age -= 1
    return f"{words.date(born)} ({words.say('years', count=age)})"


def _latest_accounts(latest: Row, months: int, words: Words) -> str:
    facts = [words.say("months_old", count=months)]
    format_name = f"format_{latest['format']}"
    if words.knows(format_name):
        facts.append(words.say(format_name))
    return f"{words.date(latest['closing_date'])} ({', '.join(facts)})"


def _identity(subject: Subject, details: Row, latest: Row, words: Words) -> dict[str, str | None]:
    """None is not known. `latest` is the last row of key_figures by the as-of date, if there is one."""
    known = subject.known
    form = details["legal_form"] or latest.get("legal_form")
    facts: dict[str, str | None] = {"number": written_number(known["company_id"], known["country"])}
    if known["country"]:
        facts["country"] = words.country(known["country"])
    facts["form"] = form and words.say(f"form_{form}")
    facts["founded"] = details["founded_on"] and _founded(details["founded_on"], known["as_of"], words)
    facts["activity"] = words.activity(details)
    facts["standing"] = known["standing"] and standing_name(known, words)
    facts["accounts"] = _latest_accounts(latest, known["accounts_age_months"], words) if latest else None
    if details["postal_code"] and details["region"]:
        facts["seat"] = f"{details['postal_code']} ({words.say('region_' + details['region'])})"
    elif details["postal_code"]:
        facts["seat"] = details["postal_code"]
    return facts


def _odd_months(year: Row) -> int | None:
    """The length of a financial year, if that is known and is not about twelve months."""
    if not year["start_date"]:
        return None
    days = (year["closing_date"] - year["start_date"]).days + 1
    return None if 358 <= days <= 372 else round(days / 30.44)


def _unit(largest: float) -> int:
    if largest < 1e7:
        return 1
    return 1000 if largest < 1e10 else 1_000_000


def _accounts(years: list[Row]) -> Row:
    """The lines that some year has, in a unit that keeps each amount to seven digits."""
    statements: dict[str, list[Row]] = defaultdict(list)
    largest = 0.0
    for title, lines in _STATEMENTS.items():
        for line in lines:
            amounts = [year[line.strip()] for year in years]
            known = [abs(amount) for amount in amounts if amount is not None]
            # The views take provisions that a table lacks as nil.
            if any(known) or (known and line != " provisions"):
                statements[title].append({"name": line.strip(), "depth": line.count(" "), "amounts": amounts})
                largest = max(largest, *known)
    for year in years:
        year["odd_months"] = _odd_months(year)
    return {
        "years": years,
        "statements": statements,
        "unit": _unit(largest),
        "digits": 1 if largest < 1e4 else 0,
        "currencies": list(dict.fromkeys(year["currency"] for year in years)),
    }


def _peers_lead(group: Row | None, key: Row, words: Words) -> str:
    """Who the peers are. Level 0 is all companies, 1 the sector, and any other so many digits of the NACE code."""
    if not group:
        return words.say("peers_paper", year=key["year"])
    if group["level"] > 1:
        phrase = "peers_nace"
        name = nace_code(key["nace"][: group["level"]])
    else:
        phrase = "peers_sector" if group["level"] == 1 else "peers_all"
        name = words.say(f"sector_{key['sector'] or 'unknown'}")
    return words.say(phrase, count=group["filings"], year=key["year"], group=name)


def _beside_peers(ratios: dict[str, Row], group: Row | None) -> Iterator[Row]:
    """Each known ratio of the company, with the quartiles of its group or of the paper."""
    for name, label in _RATIOS.items():
        own = ratios[name]
        if own["value"] is None:
            continue
        if group:
            quartiles = group["quartiles"][name] or [None, None, None]
        else:
            quartiles = [own["paper_lower_quartile"], own["paper_median"], own["paper_upper_quartile"]]
        unit = "number" if name == "current_ratio" else "percent"
        yield {"label": label, "unit": unit, "value": own["value"], "quartiles": quartiles}


def _peers(connection: Connection, subject: Subject, key: Row, words: Words) -> Row:
    """With too few filings for any group, the quartiles are those of Vivet (2011). A company from abroad gets none."""
    own = _read(connection, f"select * from peer_ratios where {subject.this}", key)
    ratios = {row["ratio"]: row for row in own}
    about = [key["year"], key["nace"], key["nace_version"], key["sector"], own[0]["minimum_peers"], key["country"]]
    filing_facts = mart("filing_facts", subject.version)
    groups = query_file(connection, "reports/peers.sql", *about, filing_facts=filing_facts).records()
    group = groups[0] if groups else None
    classes: Counter[int] = Counter(group["classes"] if group else None)
    return {
        "lead": _peers_lead(group, key, words),
        "has_quartiles": bool(group) or not words.abroad,
        "shares": {number: count / classes.total() for number, count in classes.items()},
        "ratios": list(_beside_peers(ratios, group)),
    }


def _assumptions(years: list[Row], headings: dict[Any, str], words: Words) -> list[str]:
    """Each one once, with its years unless it holds for all."""
    found: dict[str, list[str]] = defaultdict(list)
    for row in years:
        for note in dict.fromkeys(words.reasons(row)):
            if row["score"] is None:
                note = f"{words.say('no_class')}: {note}"
            found[note].append(headings[row["closing_date"]])
    sentences = []
    for note, when in found.items():
        sentence = note[0].upper() + note[1:]
        if len(when) < len(years):
            sentence += f" ({', '.join(when)})"
        sentences.append(f"{sentence}.")
    return sentences

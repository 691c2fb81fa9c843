"""One company: who it is, its accounts, its class and the reasons for it, and its peers."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any

from finhealth_db.database.rows import query, query_file
from finhealth_db.database.target import Connection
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
    key, words = subject.key, words.about(subject.known["country"])

    def read(statement: str) -> list[Row]:
        return query(connection, statement, key).records()

    (details,) = read("select * from company_details where company_id = %(company)s")
    figures = read("select * from key_figures where company_id = %(company)s order by closing_date")
    closed = [row for row in figures if row["closing_date"] <= subject.known["as_of"]]
    top = {
        "company": subject.known,
        "identity": _identity(subject, details, closed[-1] if closed else {}, words),
        "notices": notices(subject, words),
        "filing": subject.filing,
    }
    if not (filing := subject.filing):
        return render("company", words, **top)

    version = "model = %(model)s and model_version = %(version)s"
    key |= details | {"version": filing["model_version"]}
    catalogue = read(f"select * from model_catalogue where {version}")
    key["is_flagship"] = [(row["model"], row["origin"]) for row in catalogue] == [("nbb_2011", "published")]
    key["until"] = max(subject.known["as_of"], filing["closing_date"])
    years = health(connection, "company_id = %(company)s and closing_date <= %(until)s", key, subject.version).records()
    headings = _headings(years, words)
    about_model = [model_notes(row, words) for row in catalogue]
    limits = [notes["limit"] for notes in about_model]
    if filing["population"] == "nbb" and filing["score"] is not None:
        (bounds,) = read(f"select bounds_source from financial_health where {subject.this}")
        limits.insert(0, words.say(f"bounds_{bounds['bounds_source']}"))
    shown = [row for row in figures if row["closing_date"] <= filing["closing_date"]][-YEARS_OF_ACCOUNTS:]
    return render(
        "company",
        words,
        **top,
        headings=headings,
        accounts=_accounts(shown),
        years=years,
        classes=read(_CLASSES),
        reasons=_reasons(connection, subject, "score_reasons"),
        changes=_reasons(connection, subject, "score_changes"),
        peers=_peers(connection, subject, key, words),
        opinions=other_opinions(connection, subject).records(),
        notes=_assumptions(years, headings, words) + limits,
        disclaimers=[notes["disclaimer"] for notes in about_model],
    )


def _reasons(connection: Connection, subject: Subject, view: str) -> list[Row]:
    reasons = mart(view, subject.version)
    statement = f"select * from {reasons} as reasons where {subject.this} order by risk_effect desc, importance"
    return query(connection, statement, subject.key).records()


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
    if words.knows(format_name := f"format_{latest['format']}"):
        facts.append(words.say(format_name))
    return f"{words.date(latest['closing_date'])} ({', '.join(facts)})"


def _identity(subject: Subject, details: Row, latest: Row, words: Words) -> dict[str, str | None]:
    """None is not known. `latest` is the last row of key_figures by the as-of date, if there is one."""
    known, form = subject.known, details["legal_form"] or latest.get("legal_form")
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
        days = year["start_date"] and (year["closing_date"] - year["start_date"]).days + 1
        year["odd_months"] = round(days / 30.44) if days and not 358 <= days <= 372 else None
    return {
        "years": years,
        "statements": statements,
        "unit": 1 if largest < 1e7 else 1000 if largest < 1e10 else 1000000,
        "digits": int(largest < 1e4),
        "currencies": list(dict.fromkeys(year["currency"] for year in years)),
    }


def _peers(connection: Connection, subject: Subject, key: Row, words: Words) -> Row:
    """With too few filings for any group, the quartiles are those of Vivet (2011). A company from abroad gets none."""
    own = query(connection, f"select * from peer_ratios where {subject.this}", key).records()
    ratios = {row["ratio"]: row for row in own}
    about = [key[name] for name in ("year", "nace", "nace_version", "sector")] + [
        own[0]["minimum_peers"],
        key["country"],
    ]
    groups = query_file(connection, "reports/peers.sql", *about, filing_facts=mart("filing_facts", subject.version))
    found = next(iter(groups.records()), None)
    if found:
        level = found["level"]
        kind = "all" if level == 0 else "sector" if level == 1 else "nace"
        group = nace_code(key["nace"][:level]) if level > 1 else words.say(f"sector_{key['sector'] or 'unknown'}")
        lead = words.say(f"peers_{kind}", count=found["filings"], year=key["year"], group=group)
    else:
        lead = words.say("peers_paper", year=key["year"])
    paper = ("paper_lower_quartile", "paper_median", "paper_upper_quartile")
    classes = Counter(found["classes"] or () if found else ())
    return {
        "lead": lead,
        "has_quartiles": bool(found) or not words.abroad,
        "shares": {number: count / classes.total() for number, count in classes.items()},
        "ratios": [
            {
                "label": label,
                "unit": "number" if name == "current_ratio" else "percent",
                "value": ratios[name]["value"],
                "quartiles": found["quartiles"][name] or [None] * 3
                if found
                else [ratios[name][each] for each in paper],
            }
            for name, label in _RATIOS.items()
            if ratios[name]["value"] is not None
        ],
    }


def _assumptions(years: list[Row], headings: dict[Any, str], words: Words) -> list[str]:
    """Each one once, with its years unless it holds for all."""
    found: dict[str, list[str]] = defaultdict(list)
    for row in years:
        for note in dict.fromkeys(words.reasons(row)):
            found[note if row["score"] is not None else f"{words.say('no_class')}: {note}"].append(
                headings[row["closing_date"]]
            )
    return [
        note[0].upper() + note[1:] + (f" ({', '.join(when)})." if len(when) < len(years) else ".")
        for note, when in found.items()
    ]

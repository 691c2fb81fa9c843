"""The tables that hold companies and their annual accounts."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB

from finhealth_db.schema.columns import (
    COMPANY,
    check,
    company,
    in_range,
    key,
    label_and_unit,
    metadata,
    one_of,
    optional,
    plausible,
    required,
    serial,
)
from finhealth_db.schema.items import (
    FIRST_YEAR,
    ITEMS,
    LARGEST_AMOUNT,
    LARGEST_NUMBER,
    SMALLEST_AMOUNT,
    SMALLEST_NUMBER,
    STATEMENT_ITEMS,
    SUPPLEMENTS,
)

LEGAL_FORMS = ("public_limited", "private_limited", "cooperative", "association", "other")
FORMATS = ("full", "abbreviated", "micro", "association", "consolidated", "other")
NACE_VERSIONS = ("1.1", "2", "2.1")
# The function national_number of sql/install, which is installed only after the tables.
_NATIONAL_NUMBER = """ltrim(translate(substring(
    upper(substr(company_id, case when upper(left(company_id, 2)) = country then 3 else 1 end)),
    '^[-. ]?([0-9]{5,}|([0-9][-. ]?){7,}(?<![.])[0-9]|[A-Z]{2}[0-9]{6}|[A-Z][0-9]{7}[0-9A-Z])([.]0)?$'
), '-. ', ''), '0')"""


def _legal_form(when: str) -> list[Any]:
    return [
        optional("legal_form", sa.Text, f"The form {when}: {', '.join(LEGAL_FORMS)}."),
        optional("legal_form_stated", sa.Text, "The legal form as its source spelt it."),
        one_of("legal_form", LEGAL_FORMS),
    ]


def _numbers_in_range(column: str, text_allowed: bool) -> sa.CheckConstraint:
    refused = f"@.abs() > {LARGEST_NUMBER:g} || (@ != 0 && @.abs() < {SMALLEST_NUMBER:g})"
    if not text_allowed:
        refused += ' || @.type() != "number"'
    return check(
        f"{column}_in_range",
        f"jsonb_typeof({column}) = 'object' and not {column} @? 'strict $.* ? ({refused})'",
    )


def _extras() -> list[Any]:
    return [
        optional("extras", JSONB, "The other columns of the table that was loaded, by name."),
        _numbers_in_range("extras", text_allowed=True),
    ]


def _amounts(names: list[str]) -> list[Any]:
    comments = {
        name: ITEMS[name].description + (f" (rubric {code})." if (code := ITEMS[name].rubric) else ".")
        for name in names
    }
    return [
        *(optional(name, sa.Double, comments[name]) for name in names),
        *(in_range(name, SMALLEST_AMOUNT, LARGEST_AMOUNT) for name in names),
    ]


companies = sa.Table(
    "companies",
    metadata,
    key("company_id", sa.Text, COMPANY),
    optional("name", sa.Text, "The company's name."),
    optional("founded_on", sa.Date, "The date of formation."),
    *_legal_form("today"),
    optional("nace", sa.Text, "The NACE code of the main activity, as digits."),
    optional("nace_version", sa.Text, "1.1, 2 or 2.1. NULL is read as 2."),
    optional("postal_code", sa.Text, "The postal code of the registered office."),
    optional("legal_situation", sa.Text, "From the company register, such as normal or bankrupt. It has no date."),
    optional("registered_on", sa.Date, "The snapshot of the register that gave its legal situation."),
    optional("described_on", sa.Date, "The date of the newest filing or table that described it."),
    *_extras(),
    *(
        optional(f"{detail}_source", sa.Text, f"The date and kind of the source of {detail}. A later one replaces it.")
        for detail in ("name", "founded_on", "legal_form", "nace", "postal_code")
    ),
    optional("listed_on", sa.Date, "The last snapshot of the register that listed it."),
    optional("listed_situation", sa.Text, "Its legal situation in that snapshot."),
    optional("deleted_on", sa.Date, "The last update of the register that deleted it."),
    optional("activities_on", sa.Date, "The last snapshot of the register that gave its activities."),
    check("company_id_is_given", "company_id <> ''"),
    check("nace_is_digits", "nace ~ '^[0-9]{2,7}$'"),
    one_of("nace_version", NACE_VERSIONS),
    plausible("founded_on", 1000),
    optional("country", sa.Text, "ISO 3166 alpha-2. NULL if no source states it, which counts as Belgium."),
    check("country_is_a_code", "country ~ '^[A-Z]{2}$'"),
    optional("parent_id", sa.Text, "The company that owns it. A trigger refuses a cycle."),
    sa.Index("companies_national_number_idx", sa.text(_NATIONAL_NUMBER), postgresql_where="country is not null"),
    comment="One row for each company.",
)

stated_countries = sa.Table(
    "stated_countries",
    metadata,
    key("company_id", sa.Text, "The company.", company()),
    key("load_id", sa.BigInteger, "The load.", sa.ForeignKey("loads.load_id", ondelete="cascade")),
    key("given_id", sa.Text, "The id under which the load gave the company."),
    required("country", sa.Text, "The country that it stated."),
    sa.Index("stated_countries_load_id_idx", "load_id"),
    sa.Index("stated_countries_given_id_idx", "given_id", postgresql_where="given_id <> company_id"),
    comment="Which loads stated a company's country, and under which ids.",
)

filings = sa.Table(
    "filings",
    metadata,
    serial("filing_id", "A stable key. A correction has its own."),
    required("company_id", sa.Text, COMPANY, company()),
    required("closing_date", sa.Date, "The last day of the financial year."),
    required(
        "fiscal_year",
        sa.Integer,
        "The year of the closing date, or the year before for 1 to 7 January. Set by a trigger.",
        index=True,
    ),
    required("is_current", sa.Boolean, "Whether the views show this filing. Kept by a trigger.", default="true"),
    optional("start_date", sa.Date, "The first day of the financial year."),
    optional("format", sa.Text, f"{', '.join(FORMATS)}. NULL is read as abbreviated."),
    required("currency", sa.Text, "The ISO code of the amounts' currency.", default="'EUR'"),
    *_legal_form("on the filing"),
    optional("form_code", sa.Text, "The National Bank's code of the form, such as m02 or m87."),
    required("version", sa.Integer, "1, 2, ... in order of arrival for one closing date. Set by a trigger."),
    required("is_correction", sa.Boolean, "A correction replaces the original.", default="false"),
    optional("reference", sa.Text, "The deposit's number. Of two corrections, the higher one counts."),
    optional("filed_on", sa.Date, "The date of the deposit."),
    required("source_unit", sa.Integer, "1000 if the source was in thousands. For information.", default="1"),
    # No foreign key, whose check for each row would slow every load.
    optional("load_id", sa.BigInteger, "The load that stored it.", index=True),
    optional(
        "date_source",
        sa.Text,
        "If only a year was given: year for 31 December, or other_filing for the date of that year's filing.",
    ),
    optional(
        "deposited_on", sa.Date, "The date of this deposit, if it has a reference. It ranks deposits before that does."
    ),
    one_of("date_source", ("year", "other_filing")),
    sa.UniqueConstraint("filing_id", "fiscal_year"),
    sa.UniqueConstraint("company_id", "closing_date", "version"),
    one_of("format", FORMATS),
    check("currency_is_a_code", "currency ~ '^[A-Z]{3}$'"),
    check("start_is_before_close", "start_date <= closing_date"),
    plausible("closing_date", FIRST_YEAR),
    plausible("start_date", 1000),
    plausible("filed_on", FIRST_YEAR),
    comment="One row for each set of annual accounts, including those that a later one replaced.",
)

statements = sa.Table(
    "statements",
    metadata,
    key("filing_id", sa.BigInteger, "The filing."),
    required("is_complete", sa.Boolean, "True for a whole filing, where NULL means nil.", default="false"),
    *_amounts(STATEMENT_ITEMS),
    required(
        "filing_year", sa.Integer, "Its fiscal_year, so that a year is found by index. Set by a trigger.", index=True
    ),
    sa.ForeignKeyConstraint(
        ["filing_id", "filing_year"],
        ["filings.filing_id", "filings.fiscal_year"],
        ondelete="cascade",
        onupdate="cascade",
    ),
    comment="The amounts that models use, in whole currency units. A filing with no amounts has no row.",
)

other_amounts = sa.Table(
    "other_amounts",
    metadata,
    key("filing_id", sa.BigInteger, "The filing.", sa.ForeignKey("filings.filing_id", ondelete="cascade")),
    required("amounts", JSONB, "Amounts by rubric code."),
    _numbers_in_range("amounts", text_allowed=False),
    comment="The rubrics of a filing that have no column in statements.",
)

rubrics = sa.Table(
    "rubrics",
    metadata,
    key("item", sa.Text, "The column of statements."),
    optional("rubric", sa.Text, "Its code on the Belgian form, if it has one.", unique=True),
    required("description", sa.Text, "What the amount is."),
    comment="Maps the rubric codes of the Belgian form to the columns of statements.",
)

filing_extras = sa.Table(
    "filing_extras",
    metadata,
    key("company_id", sa.Text, COMPANY, company()),
    key("closing_date", sa.Date, "The last day of the financial year."),
    optional("failed", sa.Boolean, "A ready label: whether the company failed after these accounts."),
    optional("auditor_remark", sa.Boolean, "Whether the auditor made a critical comment."),
    *_amounts(SUPPLEMENTS),
    *_extras(),
    comment="What users add to a company's year. It outlasts a correction of the accounts.",
)

extra_columns = sa.Table(
    "extra_columns",
    metadata,
    key("name", sa.Text, "The key in extras. The feature is extra_ and this name."),
    *label_and_unit(),
    check("name_is_plain", "name ~ '^[a-z0-9_]{1,50}$'"),
    comment="The numeric extra columns. Each becomes a feature at the next build.",
)

legal_events = sa.Table(
    "legal_events",
    metadata,
    key("company_id", sa.Text, COMPANY, company()),
    key("event_date", sa.Date, "The day on which it happened."),
    key("event", sa.Text, "Such as bankruptcy or dissolution. A failed_on column gives failure."),
    plausible("event_date", FIRST_YEAR),
    check("event_is_plain", "event ~ '^[a-z0-9_]+$'"),
    comment="Bankruptcies and other events in a company's life.",
)

activities = sa.Table(
    "activities",
    metadata,
    key("company_id", sa.Text, COMPANY, company()),
    key("nace", sa.Text, "The NACE code, as digits."),
    key("nace_version", sa.Text, "1.1, 2 or 2.1.", default="'2'"),
    one_of("nace_version", NACE_VERSIONS),
    required("is_main", sa.Boolean, "A main, not a secondary, activity."),
    required("is_registered", sa.Boolean, "From the register, whose next snapshot replaces it.", default="false"),
    check("nace_is_digits", "nace ~ '^[0-9]{2,7}$'"),
    comment="Every activity of a company. The first main one of the newest version is also its nace in companies.",
)

overdue_credit = sa.Table(
    "overdue_credit",
    metadata,
    key("company_id", sa.Text, COMPANY, company()),
    key("month", sa.Date, "The first day of the month."),
    required("overdue_amount", sa.Double, "The credit that was overdue, in euros."),
    check("month_is_a_first_day", "extract(day from month) = 1"),
    plausible("month", FIRST_YEAR),
    in_range("overdue_amount", SMALLEST_AMOUNT, LARGEST_AMOUNT),
    comment="Overdue credit by month. A month with no row had none.",
)

output_gaps = sa.Table(
    "output_gaps",
    metadata,
    key("year", sa.Integer, "The calendar year. Accounts use the gap of the year after theirs."),
    required("output_gap", sa.Double, "In per cent of potential output."),
    in_range("output_gap", SMALLEST_AMOUNT, 100),
    comment="The economy's output gap, an input of the Portuguese models.",
)

exchange_rates = sa.Table(
    "exchange_rates",
    metadata,
    key("currency", sa.Text, "The ISO code."),
    required("per_euro", sa.Double, "Units of the currency for one euro."),
    check("per_euro_in_range", "per_euro between 1e-6 and 1e9"),
    comment="Rates for the Danish models' size and thresholds. EUR and DKK need no row.",
)

"""The demo: invented filings among a synthetic register."""

import tempfile
from datetime import date
from pathlib import Path

from finhealth_db import resources
from finhealth_db.cli.credit_tables import show_movement
from finhealth_db.cli.health_table import show_health
from finhealth_db.cli.options import Common
from finhealth_db.cli.output import write_table
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.runs import validate
from finhealth_db.evaluation.sample import Split
from finhealth_db.evaluation.validate import Question
from finhealth_db.files import save
from finhealth_db.fitting.fit import fit
from finhealth_db.fitting.plan import Request
from finhealth_db.loading.load import load
from finhealth_db.loading.score import score
from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Source
from finhealth_db.reports.company import company_report
from finhealth_db.reports.model import model_report
from finhealth_db.reports.portfolio import portfolio_report
from finhealth_db.synthetic.demo import COMPANIES, Calendar, write_examples, write_register
from finhealth_db.synthetic.ledger import make_invoices, month_end_before, open_on
from finhealth_db.watching.provision import provision

_FEATURES = [
    "short_term_debt_ratio",
    "cash_to_current_assets",
    "gross_operating_return",
    "interest_burden",
    "age",
    "log_total_assets",
]
_SYNTHETIC = "On synthetic failures, which nbb_2011 generated. This is no real accuracy"
_CLASSES = """
    select health_class as class, count(*) as filings, to_char(100 * count(*) / sum(count(*)) over (), 'FM90.0%%') as share
    from financial_health where fiscal_year = %s and health_class is not null group by 1 order by 1
"""
_CUSTOMERS = """
    select name, company_id from companies
    where company_id ~ '^(SYN[0-9]{7}|DEMO-[1-5])$' and company_id in (select company_id from filings where fiscal_year = %s)
    order by company_id limit 80
"""
_HAS_PASSED = """
    select exists (select from closed_provisions where portfolio = 'default' and closed_on >= date_trunc('month', %s::date))
        or exists (select from exposures where portfolio = 'default' and snapshot_on > %s)
"""


def _aside(common: Common, rows: Rows, title: str) -> None:
    """CSV and JSON hold the scores alone."""
    if common.is_for_people:
        write_table(rows, title)


def _remove_earlier_demo(connection: Connection, calendar: Calendar) -> None:
    """A demo of another year has the same companies with other dates. What a user added to the database stays."""
    earlier = value(connection, "select max(fiscal_year) from filings where company_id = 'DEMO-1'")
    if earlier not in (None, calendar.last_year):
        log.info("Removing the synthetic and invented companies of an earlier demo, whose accounts end in %s.", earlier)
        connection.execute("delete from companies where company_id ~ '^(SYN[0-9]{7}|DEMO-[1-5])$'")


def _score(common: Common, connection: Connection, database: Database, calendar: Calendar) -> None:
    log.info(
        "Loading a synthetic register of %s companies, and the invented filings of examples/, moved to end in %s.",
        f"{COMPANIES:,}",
        calendar.last_year,
    )
    with tempfile.TemporaryDirectory(prefix="finhealth-") as scratch:
        register, examples = Path(scratch, "synthetic"), Path(scratch, "examples")
        write_register(calendar, register)
        write_examples(calendar, examples)
        load(connection, _sources(register), Options())
        _, rows = score(connection, database, _sources(examples), Options())
    show_health(common, rows)
    classes = query(connection, _CLASSES, [calendar.last_year])
    _aside(common, classes, f"The synthetic register in {calendar.last_year}")


def _sources(folder: Path) -> list[Source]:
    """Named without the temporary folder."""
    return [Source(f"{folder.name}/{file.name}", file) for file in sorted(folder.iterdir())]


def _provide(common: Common, connection: Connection, calendar: Calendar, today: date) -> None:
    """Loads the ledgers of the last two months, and closes the first unless an earlier demo did."""
    last = month_end_before(today)
    before = month_end_before(last)
    log.info("\nLoading a synthetic ledger, as it stood on %s and on %s, and closing the first month.", before, last)
    customers = dict(connection.execute(_CUSTOMERS, [calendar.last_year]).fetchall())
    invoices = make_invoices(customers | {"Exampel Bakery": None, "Corner Shop": None}, last, seed=1)
    days = [last] if value(connection, _HAS_PASSED, before, before) else [before, last]
    with tempfile.TemporaryDirectory(prefix="finhealth-") as scratch:
        for day in days:
            ledger = Source(f"ledger/{day}.csv", Path(scratch, "ledger.csv"), decimal=".")
            open_on(invoices, day).to_csv(ledger.path, index=False)
            load(connection, [ledger, resources.EXAMPLES / "ledger" / "matrix.csv"], Options(snapshot=day))
            tables = provision(connection, "default", close=day == before)
    if common.is_for_people:
        show_movement(tables["movement"].records()[0])


def _fit(common: Common, connection: Connection, database: Database, calendar: Calendar) -> str:
    """Returns the new model's report."""
    log.info(
        "\nFitting a model on the synthetic failures of %s to %s, and testing it on %s to %s.",
        *calendar.training_years,
        *calendar.test_years,
    )
    outcome = Outcome(as_of=calendar.events_until.isoformat())
    split = Split(calendar.training_years, calendar.test_years)
    request = Request("demo_model", _FEATURES, method="piecewise", split=split, outcome=outcome)
    fit(connection, database, request, activate=True)
    question = Question(outcome, calendar.test_years)
    summary = validate(connection, database, ["demo_model", "nbb_2011"], question)["summary"]
    shown = ("model", "filings", "failures", "auc", "auc_low", "auc_high", "horizon_days")
    overall = [{name: row[name] for name in shown} for row in summary.records() if row["sample"] == "all"]
    _aside(common, Rows.of_records(overall), _SYNTHETIC)
    log.info("")
    return model_report(connection, database, "demo_model", outcome, f"{_SYNTHETIC}.")


def run_demo(common: Common, out: Path) -> None:
    calendar = Calendar.on(date.today())
    with common.session() as (connection, database):
        _remove_earlier_demo(connection, calendar)
        _score(common, connection, database, calendar)
        # Before the fit, whose as-of date holds for the rest of this connection.
        _provide(common, connection, calendar, date.today())
        pages = {"company": company_report(connection, "DEMO-2")}
        pages["portfolio"] = portfolio_report(connection, "default", out=out / "portfolio.xlsx")
        pages["model"] = _fit(common, connection, database, calendar)
    for name, page in pages.items():
        save(page, out / f"{name}.html")
    log.info(
        "\nThe demo's database stays up. With the same --db as here, if you gave one:\n"
        '  finhealth sql --demo "select * from financial_health limit 5"\n'
        "  finhealth explain --demo DEMO-2 --change 42/48=-20%\n"
        "  finhealth watchlist --demo --portfolio default\n"
        "  finhealth provision --demo\n"
        "  finhealth models show --demo demo_model\n"
        "  finhealth db url --demo     (for psql or a BI tool)\n"
        "  finhealth score YOUR_FILES  (in a database of their own)"
    )

"""The rows for what a dashboard or an analyst asks. Each is compared with the time to score one year."""

import re
import statistics
from collections.abc import Callable

from harness import COMPANY, ROOT, report, seconds
from one_year import A_YEAR, seconds_of_a_year
from workbench import LAST_YEAR, Workbench

from finhealth_db.api import Client
from finhealth_db.database.target import Connection, value

BROWSING = {
    "A first page": "select * from company_health order by company_id limit 50",
    "A search by name": "select * from company_health where company_name ilike '%1234%' order by company_name limit 50",
    "The list of years": "select distinct fiscal_year from filing_facts order by 1",
    "All of `monitoring`": "select * from monitoring",
}


def time_query(reader: Connection, statement: str) -> float:
    return seconds(lambda: reader.execute(statement, prepare=False).fetchall(), 3)


def time_call(work: Callable[[], object], before: Callable[[], object] = lambda: None) -> float:
    """The first call pays for the imports, which are the command's start-up."""
    times = [seconds(work, 1, before) for _ in range(4)]
    return statistics.median(times[1:])


def daily_work(bench: Workbench) -> None:
    database = bench.copy(bench.built)
    client = Client(database)
    with database.open() as reader:
        year = seconds_of_a_year(reader)
        for view in ("portfolio_risk", "portfolio_summary"):
            report(f"Live `{view}`", A_YEAR, time_query(reader, f"select * from {view}"), year)
    report("`report portfolio`, less start-up", A_YEAR, time_call(client.portfolio_report), year)
    files = []
    one_more = time_call(lambda: client.score(files[-1]), lambda: files.append(bench.newcomers(1)))
    report("`score` of one more filing, less start-up", A_YEAR, one_more, year)


def for_our_filings(reader: Connection, statement: str) -> str:
    """The examples and the charts name a company and a year of the demo."""
    name = value(reader, "select name from companies where company_id = %s", COMPANY)
    statement = re.sub(r'"?finhealth"?\.', "", statement).replace("'DEMO-2'", f"'{COMPANY}'")
    statement = re.sub(r"company IN \('.*?\)'\)", f"company IN ('{name} ({COMPANY})')", statement)
    return re.sub(r"fiscal_year IN \(\d+\)", f"fiscal_year IN ({LAST_YEAR})", statement)


def stored_queries(bench: Workbench) -> None:
    examples = {file.stem: file.read_text() for file in sorted((ROOT / "sql/examples").glob("*.sql"))}
    charts = dict(re.findall(r"^-- (.*)\n(.*);$", (ROOT / "examples/superset/queries.sql").read_text(), re.M))
    with bench.built.open() as reader:
        year = seconds_of_a_year(reader)
    with bench.stored.database.open() as reader:
        # Autovacuum would do this soon, in the middle of a measurement.
        reader.execute("vacuum")
        for name, statement in BROWSING.items():
            report(f"Stored: {name}", A_YEAR, time_query(reader, statement), year)
        for kind, statements in (("examples", examples), ("charts and filters", charts)):
            times = {name: time_query(reader, for_our_filings(reader, text)) for name, text in statements.items()}
            report(f"Stored: the median of {len(times)} {kind}", A_YEAR, statistics.median(times.values()), year)
            for name in sorted(times, key=times.__getitem__, reverse=True)[:3]:
                report(f"Stored: one of the three slowest {kind}, {name}", A_YEAR, times[name], year)

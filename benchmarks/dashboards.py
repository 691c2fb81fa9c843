"""The rows of speed.py for what a dashboard or an analyst asks. Each is compared with the time to score one year."""

import re
import statistics
from collections.abc import Callable
from itertools import count
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from harness import report, seconds

from finhealth_db.api import Client
from finhealth_db.database.build import build, refresh_statistics
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.synthetic.write import write_table

ROOT = Path(__file__).resolve().parents[1]
COMPANY = "SYN0000100"
BROWSING = {
    "A first page": "select * from company_health order by company_id limit 50",
    "A search by name": "select * from company_health where company_name ilike '%1234%' order by company_name limit 50",
    "The list of years": "select distinct fiscal_year from filing_facts order by 1",
    "All of `monitoring`": "select * from monitoring",
}


class Dashboards:
    """`reader` has the server's own settings, as a BI tool's connection has. `year` is the seconds of a year's scores."""

    def __init__(
        self, connection: Connection, reader: Connection, database: Database, table: pa.Table, folder: Path, year: float
    ) -> None:
        self.connection, self.reader, self.database, self.folder, self.year = connection, reader, database, folder, year
        self.client = Client(database)
        self.newest, self.numbers = table.slice(len(table) - 1000), count()
        connection.execute(
            "insert into exposures (company_id, exposure) select company_id, 1000 from filings"
            " where fiscal_year = (select max(fiscal_year) from filings) order by md5(company_id) limit 500"
            " on conflict do nothing; analyze exposures"
        )

    def newcomers(self, how_many: int) -> Path:
        """A file of filings of the last year, by companies that are new each time."""
        rows = self.newest.slice(0, how_many)
        ids = pc.replace_substring(rows["company_id"], "SYN", f"NEW{next(self.numbers)}-")
        write_table(rows.set_column(0, "company_id", ids), self.folder / "new.csv")
        return self.folder / "new.csv"

    def query(self, statement: str) -> float:
        return seconds(lambda: self.reader.execute(statement, prepare=False).fetchall(), 3)

    def call(self, work: Callable[[], object], before: Callable[[], object] = lambda: None) -> float:
        """The first call pays for the imports, which are the command's start-up."""
        return statistics.median([seconds(work, 1, before) for _ in range(4)][1:])

    def refresh(self) -> float:
        self.client.load(self.newcomers(1000))
        return seconds(lambda: refresh_statistics(self.connection))

    def live(self) -> None:
        for view in ("portfolio_risk", "portfolio_summary"):
            report(f"Live `{view}`, against a year", self.query(f"select * from {view}"), self.year)
        report("`report portfolio`, against a year", self.call(self.client.portfolio_report), self.year)
        one_more = self.call(lambda: self.client.score(self.folder / "new.csv"), lambda: self.newcomers(1))
        report("`score` of one more filing, against a year", one_more, self.year)
        refresh_statistics(self.connection)

    def store(self) -> None:
        live_refresh, live_build = self.refresh(), seconds(lambda: build(self.connection, self.database))
        first = seconds(lambda: build(self.connection, self.database, {"marts": "stored"}))
        report("The build that first stores the marts, against one with nothing to do", first, live_build)
        size = "select sum(pg_total_relation_size(name::regclass))::float8 / 2 ^ 20 from ({}) as tables (name)"
        marts = value(self.connection, size.format("select relation || '__stored' from stored_relations where is_mart"))
        accounts = value(self.connection, size.format("values ('companies'), ('filings'), ('statements')"))
        print(f"| Disk of the stored marts, against the accounts | {marts:.0f} MiB | {accounts:.0f} MiB | |")
        report("A refresh after 1,000 new filings with stored marts, against live ones", self.refresh(), live_refresh)
        # Autovacuum would do this soon, in the middle of a measurement.
        self.connection.execute("vacuum")

    def stored(self) -> None:
        for name, statement in BROWSING.items():
            report(f"Stored: {name}, against a year", self.query(statement), self.year)
        examples = {file.stem: file.read_text() for file in sorted((ROOT / "sql/examples").glob("*.sql"))}
        charts = dict(re.findall(r"^-- (.*)\n(.*);$", (ROOT / "examples/superset/queries.sql").read_text(), re.M))
        last_year = value(self.connection, "select max(fiscal_year) from filings")
        company_name = value(self.connection, f"select name from companies where company_id = '{COMPANY}'")
        chosen = f"company IN ('{company_name} ({COMPANY})')"
        for kind, statements in (("examples", examples), ("charts and filters", charts)):
            times = {}
            for name, statement in statements.items():
                statement = re.sub(r'"?finhealth"?\.', "", statement).replace("'DEMO-2'", f"'{COMPANY}'")
                statement = re.sub(r"company IN \('.*?\)'\)", chosen, statement)
                times[name] = self.query(re.sub(r"fiscal_year IN \(\d+\)", f"fiscal_year IN ({last_year})", statement))
            report(f"Stored: the median of {len(times)} {kind}", statistics.median(times.values()), self.year)
            for name in sorted(times, key=times.__getitem__, reverse=True)[:3]:
                report(f"Stored: one of the three slowest, {name}", times[name], self.year)

"""The demo: invented filings among a synthetic register."""

import tempfile
from pathlib import Path

from finhealth_db import resources
from finhealth_db.cli.health_table import show_health
from finhealth_db.cli.options import Common
from finhealth_db.cli.output import write_table
from finhealth_db.database.rows import Rows, query
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import Split
from finhealth_db.evaluation.validate import validate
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
from finhealth_db.synthetic import write
from finhealth_db.synthetic.register import make_register

_FEATURES = [
    "short_term_debt_ratio",
    "cash_to_current_assets",
    "gross_operating_return",
    "interest_burden",
    "age",
    "log_total_assets",
]
_OUTCOME = Outcome(as_of="2025-12-31")
_SYNTHETIC = "On synthetic failures, which nbb_2011 generated. This is no real accuracy"
_CLASSES = """
    select health_class as class, count(*) as filings, to_char(100 * count(*) / sum(count(*)) over (), 'FM90.0%') as share
    from financial_health where fiscal_year = 2022 and health_class is not null group by 1 order by 1
"""


def _aside(common: Common, rows: Rows, title: str) -> None:
    """CSV and JSON hold the scores alone."""
    if common.is_for_people:
        write_table(rows, title)


def run_demo(common: Common, out: Path) -> None:
    with common.session() as (connection, database), tempfile.TemporaryDirectory(prefix="finhealth-") as scratch:
        log.info("Loading a synthetic register of 5,000 companies, and the invented filings of examples/.")
        register = Source("synthetic register", Path(scratch, "register.csv"))
        write.write_table(make_register(5000, (2015, 2022), seed=1), register.path)
        load(connection, [register], Options())
        _, rows = score(connection, database, [resources.EXAMPLES / "filings"], Options())
        show_health(common, rows)
        _aside(common, query(connection, _CLASSES), "The synthetic register in 2022")
        # Before the fit, whose as-of date holds for the rest of this connection.
        pages = {"company": company_report(connection, "DEMO-2"), "portfolio": portfolio_report(connection)}
        log.info("\nFitting a model on the synthetic failures of 2015 to 2017, and testing it on 2020 to 2022.")
        fit(
            connection,
            database,
            Request(
                "demo_model", _FEATURES, method="piecewise", split=Split((2015, 2017), (2020, 2022)), outcome=_OUTCOME
            ),
            activate=True,
        )
        summary = validate(connection, database, ["demo_model", "nbb_2011"], _OUTCOME, (2020, 2022))["summary"]
        shown = ("model", "filings", "failures", "auc", "auc_low", "auc_high", "horizon_days")
        overall = [{name: row[name] for name in shown} for row in summary.records() if row["sample"] == "all"]
        _aside(common, Rows.of_records(overall), _SYNTHETIC)
        log.info("")
        pages["model"] = model_report(connection, database, "demo_model", _OUTCOME, f"{_SYNTHETIC}.")
        for name, page in pages.items():
            save(page, out / f"{name}.html")
    log.info(
        "\nThe demo's database stays up. With the same --db as here, if you gave one:\n"
        '  finhealth sql --demo "select * from financial_health limit 5"\n'
        "  finhealth explain --demo DEMO-2 --change 42/48=-20%\n"
        "  finhealth watchlist --demo --portfolio default\n"
        "  finhealth models show --demo demo_model\n"
        "  finhealth db url --demo     (for psql or a BI tool)\n"
        "  finhealth score YOUR_FILES  (in a database of their own)"
    )

"""Records what a release promises, for the tests in tests/promises: its public names, and what it stores.

    PYTHONPATH=CHECKOUT python scripts/record_release.py tests/promises/releases/NAME

CHECKOUT is a clone of the release, and all the work is done by its code. FINHEALTH_TEST_POSTGRES must be an
administrator's URL of the oldest PostgreSQL that we support, with that version's pg_dump on the path, because a dump
loads only on the same or a later version. Record a release once, and never edit what this writes.
"""

import json
import lzma
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

import pandas as pd
import psycopg

import finhealth_db

TESTS = Path(__file__).resolve().parents[1] / "tests"
sys.path += [str(TESTS), str(TESTS / "promises")]

import dbt_inline  # noqa: E402
import public_names  # noqa: E402
import server_folder  # noqa: E402
import stored_rows  # noqa: E402

CHECKOUT = Path(finhealth_db.__file__).parents[1]
ACTIVE = ["sim_12", "dn_2004_sector", "bdp_logit_entry_total", "altman_z_double_prime"]
# With a fixed as-of date, no view depends on the day of the test.
SETTINGS = {
    "minimum_population": 20,
    "minimum_peers": 3,
    "as_of": "2025-06-30",
    "stored_scores": "history",
    "marts": "stored",
}
USERS_OBJECTS = """
    create schema analyst;
    create view analyst.classes as select company_id, fiscal_year, health_class from financial_health;
    create view analyst.weak as select * from analyst.classes where health_class > 5;
    create view analyst.all_scores as select * from scores;
    create view analyst.all_features as select * from features;
    create view analyst.all_published_features as select * from published_features;
    grant usage on schema finhealth, analyst to pg_monitor;
    grant select on financial_health, scores, features, analyst.weak to pg_monitor;
    grant select on published_features to pg_read_all_stats with grant option;
    grant select (company_id, name), update (name) on companies to pg_monitor;
    grant select on ratios to public;
"""
ON_AN_INTERNAL_VIEW = """
    create view analyst.on_internal as select filing_id, net_income, ooghe_equity_ratio from int_ooghe_2005;
    grant select on analyst.on_internal to pg_monitor;
"""
AFTER_AN_UNDO = ("companies", "filings", "statements", "other_amounts", "filing_extras", "scores", "stored_scores")
# Each table that a variable can name, with the columns that it may map, and each setting's default.
DBT_INPUTS = """
    {%- set found = {'tables': {}, 'defaults': {}} -%}
    {%- for name in finhealth.input_columns() if name not in ('rubrics', 'paper_benchmarks') -%}
        {%- do found.tables.update({name: finhealth.declared_columns(name) | list}) -%}
    {%- endfor -%}
    {%- for name in SETTINGS %}{% do found.defaults.update({name: finhealth.setting(name)}) %}{% endfor -%}
    {{ tojson(found) }}
"""


def finhealth(db: str | Path, *arguments: str | Path) -> None:
    command = [sys.executable, "-m", "finhealth_db", *arguments]
    subprocess.run(command, env=os.environ | {"FINHEALTH_DB": str(db)}, check=True, stdout=subprocess.DEVNULL)


@contextmanager
def new_database(template: str = "template0") -> Iterator[str]:
    administrator, name = os.environ["FINHEALTH_TEST_POSTGRES"], f"release_{secrets.token_hex(4)}"
    with psycopg.connect(administrator, autocommit=True) as connection:
        connection.execute(f"create database {name} template {template}")
        try:
            yield f"{administrator.rsplit('/', 1)[0]}/{name}"
        finally:
            connection.execute(f"drop database {name} with (force)")


def record_names(url: str, out: Path) -> None:
    client = finhealth_db.connect(url)
    client.build()
    lists = public_names.of_product(client, CHECKOUT / "dbt_project")
    docs = "".join(page.read_text(encoding="utf-8") for page in (CHECKOUT / "docs").rglob("*.md"))
    lists["routines"] = [(name, fact) for name, fact in lists["routines"] if re.search(rf"\b{name}\(", docs)]

    jinja = DBT_INPUTS.replace("SETTINGS", repr([name for name, _ in lists["settings"]]))
    inputs = json.loads(dbt_inline.render(CHECKOUT / "dbt_project", url, jinja, {}))
    tables = inputs["tables"]
    # One table of filings may also hold the amounts, the extras and the companies.
    tables["filings"] += tables["statements"] + tables["filing_extras"] + tables["companies"]
    lists["dbt_columns"] = [
        (f"finhealth_{table}_columns", column) for table, columns in tables.items() for column in dict.fromkeys(columns)
    ]
    lists["setting_defaults"] = [(name, json.dumps(default)) for name, default in inputs["defaults"].items()]
    out.mkdir(parents=True, exist_ok=True)
    for kind, facts in lists.items():
        public_names.write(out / f"{kind}.txt", facts)


def record_server_folder(out: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch).chmod(0o755)
        folder = Path(scratch, "server")
        try:
            public_names.write(out / "server_folder.txt", server_folder.facts(folder))
        finally:
            finhealth(folder, "db", "stop")


def synthetic_accounts() -> pd.DataFrame:
    accounts = finhealth_db.synth(companies=36, years=(2018, 2021), seed=7).drop(columns="failed_on")
    return accounts.assign(rating=accounts.index * 7 % 5, desk=accounts.index.map(lambda row: f"desk {row % 3}"))


def write_register() -> Path:
    """A full extract of the company register, with one invented company."""
    folder = Path("register")
    folder.mkdir()
    (folder / "meta.csv").write_text("Variable,Value\nSnapshotDate,01-03-2024\nExtractType,full\n")
    (folder / "enterprise.csv").write_text(
        "EnterpriseNumber,Status,JuridicalSituation,TypeOfEnterprise,JuridicalForm,JuridicalFormCAC,StartDate\n"
        "0999.001.515,AC,000,2,014,,01-03-2002\n"
    )
    (folder / "activity.csv").write_text(
        "EntityNumber,ActivityGroup,NaceVersion,NaceCode,Classification\n0999.001.515,001,2008,25620,MAIN\n"
    )
    return folder


def work_as_a_user(client: finhealth_db.Client, accounts: pd.DataFrame) -> None:
    """Loads of every kind of table, a formula, a fit with a category, an edit, history, stored marts, views and grants."""
    solvency = (accounts["10/15"] / accounts["10/49"]).groupby(accounts.company_id)
    weakest = solvency.mean()[solvency.size() == accounts.fiscal_year.nunique()].sort_values().index
    failing, surviving = weakest[:24:3], weakest[1:12:3]
    earlier = accounts[accounts.fiscal_year < 2021]
    client.load(earlier, earlier.tail(1).assign(company_id="0999001515"))
    client.load(shutil.copytree(CHECKOUT / "examples/filings", "examples"))
    client.load(write_register())
    client.load(
        pd.DataFrame({"company_id": failing, "event": "bankruptcy", "event_date": "2022-09-15"}),
        pd.DataFrame({"company_id": [failing[0], *surviving], "portfolio": "trade", "exposure": 80000}),
        pd.DataFrame({"company_id": surviving[0], "month": ["2020-03", "2020-04", "2020-05"], "overdue_amount": 900}),
        pd.DataFrame({"year": [2019, 2020, 2021], "output_gap": [0.8, -4.1, -0.6]}),
        pd.DataFrame({"company_id": surviving, "fiscal_year": 2019, "auditor_remark": 1, "group_loans": 5000}),
    )
    abroad = earlier[earlier.company_id.isin(surviving)].drop(columns=["postal_code", "legal_form"])
    client.load(abroad.assign(company_id="FR-" + abroad.company_id, country="FR"))
    client.sql("insert into exchange_rates values ('USD', 1.1)")
    client.add_features({"payroll": "staff_costs / total_assets"})
    client.fit("mine", ["equity_ratio", "payroll", "rating", "desk"], method="piecewise")
    client.activate("mine", *ACTIVE)
    client.build(settings=SETTINGS | {"foreign_models": "general_2026"})
    client.sql("update coefficients set coefficient = 6 where model = 'altman_z_double_prime' and coefficient = 6.72")
    client.sql(USERS_OBJECTS)
    # The tests undo this load. It adds a year, corrects a filing, and changes a company.
    client.score(
        accounts[accounts.fiscal_year == 2021],
        accounts.head(1).assign(is_correction=1, **{"9901": -25000}),
        pd.DataFrame({"company_id": [surviving[0]], "name": "Société d'essai", "postal_code": "4000"}),
    )


def record_database(url: str, file: Path) -> dict[str, object]:
    """Writes a dump, and returns the rows of its tables and views."""
    options = ["--no-owner", "--no-tablespaces", "--no-table-access-method"]
    dump = subprocess.run(["pg_dump", *options, url], check=True, capture_output=True).stdout
    # An older psql does not know these lines.
    dump = re.sub(rb"(?m)^\\(un)?restrict .*\n", b"", dump)
    file.write_bytes(lzma.compress(dump, preset=9 | lzma.PRESET_EXTREME))
    return stored_rows.read(url)


def record_stored_data(url: str, out: Path) -> None:
    client, accounts = finhealth_db.connect(url), synthetic_accounts()
    work_as_a_user(client, accounts)
    client.sql(ON_AN_INTERNAL_VIEW)
    rows = {"refreshed": record_database(url, out / "refreshed.sql.xz")}
    finhealth(url, "models", "export", "mine", "--out", out / "model.json")

    with new_database(template=url.rsplit("/", 1)[1]) as copy:
        other = finhealth_db.connect(copy)
        other.undo(other.sql("select max(load_id) from loads").iloc[0, 0])
        other.sql("call refresh_statistics()")
        rows["undone"] = stored_rows.read(copy, only=AFTER_AN_UNDO)

    client.sql("drop view analyst.on_internal")
    client.build(settings={"statistics": "frozen"})
    # These would move every statistic of their year, if those were computed again.
    late = accounts[accounts.fiscal_year == 2020].head(6)
    client.score(late.assign(company_id="LATE-" + late.company_id, **{"9901": late["10/49"] * 3, "62": late["62"] * 9}))
    rows["frozen"] = record_database(url, out / "frozen.sql.xz")
    stored_rows.save(out / "rows.json.xz", rows)
    finhealth(url, "db", "backup", out / "backup.zip")


def main(out: Path) -> None:
    # A load keeps the names of its files, which must not be paths of this machine.
    with new_database() as url, tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        record_names(url, out / "names")
        record_server_folder(out)
        record_stored_data(url, out)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

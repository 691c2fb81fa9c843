"""Tries the dashboard of examples/superset in a real Superset, on synthetic data, and writes its queries.sql again.

Run it with the Python that has finhealth-db. It needs Chromium on PATH. Its servers listen on loopback only.
"""

import argparse
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import psycopg
from psycopg import sql

import finhealth_db
from finhealth_db.database.embedded import EmbeddedServer, scratch_folder
from finhealth_db.synthetic.ledger import make_invoices, open_on

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "examples" / "superset"
# Superset 6.1 needs the next two without declaring them, and fails with a later flask-caching.
PACKAGES = ["apache-superset==6.1.*", "rich", "cachetools", "flask-caching==2.3.1", "psycopg2-binary", "playwright"]
# It must stay text in SQL, Jinja, HTML and links.
ODD_NAME = 'Synthetic <b>O\'Neil</b> &amp; "Zoë"! #1 @ {{ 7*7 }} 100%'


def run(*command: object, env: dict[str, str] | None = None) -> str:
    done = subprocess.run(list(map(str, command)), env=os.environ | (env or {}), capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    return done.stdout + done.stderr


def install_superset(venv: Path) -> None:
    if not (venv / "bin" / "superset").exists():
        print(f"Installing Superset into {venv}", flush=True)
        run(sys.executable, "-m", "venv", venv)
        run(venv / "bin" / "python", "-m", "pip", "install", *PACKAGES)


def add_ledger(client: finhealth_db.Client, filings: pd.DataFrame) -> None:
    """Two months of trade credit, of which the first is closed, with an override and a group."""
    customers = dict(zip(filings["name"], filings.company_id, strict=True))
    first, second, third = list(customers.values())[:3]
    invoices = make_invoices(customers, date(2023, 12, 31), seed=0).assign(portfolio="Trade credit")
    client.load(open_on(invoices, date(2023, 11, 30)), ROOT / "examples/ledger/matrix.csv", snapshot="2023-11-30")
    client.provision("Trade credit", close=True)
    client.load(open_on(invoices, date(2023, 12, 31)), snapshot="2023-12-31")
    client.load(pd.DataFrame({"company_id": [second, third], "parent_id": first}))
    client.override(first, 8, reason="Synthetic")


def fill(folder: Path) -> None:
    """Two models are in use: the flagship leaves partnerships to Altman's, which has three classes and no probability."""
    random = np.random.default_rng(0)
    filings = finhealth_db.synth(3000, (2013, 2022))
    filings.loc[filings.company_id.str.endswith("7"), "legal_form"] = "VOF"
    filings.loc[filings.company_id == "SYN0000003", "name"] = ODD_NAME
    filings["employees"] = np.random.default_rng(1).lognormal(1, 1.5, len(filings)).round(1)
    latest = filings.groupby("company_id").fiscal_year.max()
    debtors = random.choice(latest.index[latest >= 2021], 400, replace=False)
    exposures = pd.DataFrame(
        {
            "company_id": debtors,
            "portfolio": random.choice(["Loans", "Leasing", "Guarantees"], len(debtors)),
            "exposure": random.lognormal(11, 1, len(debtors)).round(-2),
        }
    )
    events = pd.DataFrame(
        {"company_id": debtors[:6], "event": ["judicial_reorganisation", "liquidation"] * 3, "event_date": "2023-09-15"}
    )
    # Debtors that have merged, that have no accounts, and whose model's three years are over.
    awkward = pd.DataFrame({"company_id": ["SYN0000003", "SYN9999999", "SYN0000004"], "exposure": [9e6, 5000, 7000]})
    exposures = pd.concat([exposures, awkward.assign(portfolio="<i>Odd</i>")])
    events.loc[len(events)] = ["SYN0000003", "merger", "2023-06-30"]
    filings = filings[(filings.company_id != "SYN0000004") | (filings.fiscal_year < 2020)]
    client = finhealth_db.connect(folder)
    client.load(filings, exposures, events)
    client.build(
        settings={"primary_models": "nbb_2011,altman_z_double_prime", "as_of": "2023-12-31", "marts": "stored"}
    )
    add_ledger(client, filings[(filings.fiscal_year == 2022) & ~filings.company_id.isin(exposures.company_id)][:60])
    client.sql("call refresh_statistics()")
    run(sys.executable, "-m", "finhealth_db", "--db", folder, "db", "roles")


def add_reader(url: str, password: str) -> str:
    """Returns the reader's address, without the password."""
    with psycopg.connect(url) as connection:
        connection.execute(sql.SQL("create role dashboard login password {} in role finhealth_reader").format(password))
        return f"postgresql://dashboard@127.0.0.1:{connection.info.port}/{connection.info.dbname}"


@contextmanager
def superset(venv: Path, home: Path, password: str) -> Iterator[str]:
    """A new Superset with its default settings, whose user `admin` has this password. Yields its address."""
    home.mkdir(mode=0o700)
    env = {"SUPERSET_HOME": str(home), "SUPERSET_SECRET_KEY": secrets.token_hex(32), "SUPERSET_PASSWORD": password}
    # Your own settings could name your own Superset's database.
    (home / "settings.py").touch()
    env["SUPERSET_CONFIG_PATH"] = str(home / "settings.py")
    run(venv / "bin" / "superset", "db", "upgrade", env=env)
    # `superset fab create-admin` takes its password only as an argument or from a terminal.
    create_admin = """if True:
        import os, superset.app
        with superset.app.create_app().app_context():
            manager = superset.security_manager
            superset.appbuilder.add_permissions(update_perms=True)
            manager.sync_role_definitions()
            manager.add_user(
                "admin", "Synthetic", "Analyst", "admin@example.com", manager.find_role("Admin"),
                os.environ["SUPERSET_PASSWORD"],
            )
            superset.db.session.commit()
    """
    run(venv / "bin" / "python", "-c", create_admin, env=env)
    with socket.create_server(("127.0.0.1", 0)) as listener, (home / "log").open("w") as log:
        address, number = f"http://127.0.0.1:{listener.getsockname()[1]}", listener.fileno()
        command = [str(venv / "bin" / "gunicorn"), f"--bind=fd://{number}", "--threads=4", "--timeout=300"]
        command.append("superset.app:create_app()")
        server = subprocess.Popen(command, env=os.environ | env, pass_fds=[number], stdout=log, stderr=log, cwd=home)
        try:
            for _ in range(60):
                with suppress(OSError), urllib.request.urlopen(f"{address}/health", timeout=3):
                    break
                time.sleep(0.5)
            else:
                sys.exit(f"Superset did not start:\n{(home / 'log').read_text()}")
            yield address
        finally:
            server.terminate()
            server.wait()


def check(venv: Path, address: str, reader: str, passwords: dict[str, str], out: Path) -> None:
    """Imports twice, because the second import must leave a dashboard that works too."""
    env = passwords | {"PYTHONPATH": str(EXAMPLE), "ODD_NAME": ODD_NAME}
    options = ["--superset", address, "--db", reader, "--title", "Company health (synthetic data)"]
    for _ in range(2):
        print(run(sys.executable, EXAMPLE / "install.py", *options, env=env), end="", flush=True)
    browser = Path(__file__).with_name("dashboard_browser.py")
    print(run(venv / "bin" / "python", browser, address, reader, out, env=env), end="")


def main() -> None:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "finhealth-db"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--venv", type=Path, default=cache / "superset", help="Superset's environment, made if missing")
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "dashboard", help="the folder for screenshots")
    options = parser.parse_args()
    if not (shutil.which("chromium") or shutil.which("chromium-browser")):
        sys.exit("Chromium is not on PATH. Install it, as with: apt-get install chromium")
    os.environ.pop("FINHEALTH_SCHEMA", None)
    venv = options.venv.absolute()
    install_superset(venv)
    options.out.mkdir(parents=True, exist_ok=True)
    # The last characters would break a URL that did not escape them.
    passwords = {name: secrets.token_hex(16) + "@/% :" for name in ("PGPASSWORD", "SUPERSET_PASSWORD")}
    with scratch_folder() as folder:
        print("Building a synthetic register, and starting Superset", flush=True)
        fill(folder)
        reader = add_reader(EmbeddedServer(folder).login().url("finhealth"), passwords["PGPASSWORD"])
        with superset(venv, folder / "superset", passwords["SUPERSET_PASSWORD"]) as address:
            check(venv, address, reader, passwords, options.out)
        for file in filter(Path.is_file, (folder / "superset").iterdir()):
            if any(password[:32].encode() in file.read_bytes() for password in passwords.values()):
                sys.exit(f"Superset's file {file.name} holds a password in the clear.")


if __name__ == "__main__":
    main()

"""Shows that a load's time grows in proportion to its rows, and that its memory does not grow.

python benchmarks/loading.py [--scale 0.1]
"""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from finhealth_db.database.embedded import EmbeddedServer
from finhealth_db.database.session import session
from finhealth_db.database.target import Database


def write_filings(path: Path, companies: int, years: int) -> None:
    """One synthetic year, repeated under other years, so that every row is a filing."""
    from finhealth_db.synthetic.register import make_register
    from finhealth_db.synthetic.write import write_table

    write_table(make_register(companies, (2020, 2020), seed=1), path)
    header, rows = path.read_text().split("\n", 1)
    with path.open("a") as file:
        for year in range(2021, 2020 + years):
            file.write(rows.replace(",2020,2020-01-01,", f",{year},{year}-01-01,"))
    assert "fiscal_year,start_date" in header


def write_register(folder: Path, enterprises: int, activities: int) -> None:
    folder.mkdir()
    files = {
        "enterprise": (
            "EnterpriseNumber,Status,JuridicalSituation,TypeOfEnterprise,JuridicalForm,StartDate",
            ["AC,000,2,610,09-08-1990"],
        ),
        "address": ("EntityNumber,TypeOfAddress,Zipcode", ["REGO,9000"]),
        "activity": (
            "EntityNumber,ActivityGroup,NaceVersion,NaceCode,Classification",
            ["001,2008,41201,MAIN", "001,2008,43320,SECO"][:activities],
        ),
    }
    for name, (header, rows) in files.items():
        with (folder / f"{name}.csv").open("w") as file:
            file.write(header + "\n")
            file.writelines(
                f"0{200 + n // 10**6}.{n // 1000 % 1000:03}.{n % 1000:03},{row}\n"
                for n in range(enterprises)
                for row in rows
            )


def measure(server: Path, path: Path) -> tuple[float, float]:
    """The seconds and the peak memory in MiB of the command, in a schema of its own."""
    with session(Database.locate(server, path.stem)):
        pass
    start = time.perf_counter()
    command = subprocess.Popen(
        [sys.executable, "-m", "finhealth_db", "--db", server, "--schema", path.stem, "load", path],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(command.pid, 0)
    assert status == 0, f"{path} was refused"
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    scale = parser.parse_args().scale
    companies, enterprises = int(225_000 * scale), int(200_000 * scale)
    cases = [
        (f"Table, {companies * years:,} filings", f"table{years}.csv", write_filings, companies, years)
        for years in (1, 10)
    ]
    cases += [
        (f"Register, {enterprises * times:,} enterprises", f"register{times}", write_register, enterprises * times, 2)
        for times in (1, 10)
    ]
    print("| Load | Seconds | Against the tenth | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        scratch, previous = Path(name).resolve(), 0.0
        scratch.chmod(0o755)
        try:
            for number, (title, file, write, *sizes) in enumerate(cases):
                # In a process of its own, since a child's peak memory starts from its parent's.
                writer = multiprocessing.Process(target=write, args=(scratch / file, *sizes))
                writer.start()
                writer.join()
                taken, memory = measure(scratch / "db", scratch / file)
                growth = f"{taken / previous:.1f} times" if number % 2 else ""
                print(f"| {title} | {taken:.0f} | {growth} | {memory:.0f} MiB |", flush=True)
                previous = taken
        finally:
            EmbeddedServer(scratch / "db").stop()


if __name__ == "__main__":
    main()

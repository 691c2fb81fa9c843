"""Shows that the time and memory of a month's work grow at most in proportion to the ledger.

python benchmarks/ledger.py [DEBTORS]

It runs on that many debtors, 20,000 by default, and on a tenth of them. Each has ten open items.
"""

import sys
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
from harness import command, print_row, scratch_schema, synthetic_years
from one_company import peak_memory

from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.target import value
from finhealth_db.synthetic.write import write_table

ITEMS_EACH = 10
NOVEMBER, DECEMBER = date(2023, 11, 30), date(2023, 12, 31)
RATES = "currency,per_euro,rate_date\nDKK,7.46,2023-11-30\n"


def write_ledger(file: Path, companies: pd.DataFrame, day: date) -> float:
    """Returns its total in euros. A tenth of the debtors have no number, and a twentieth of the items are in kroner."""
    random = np.random.default_rng(day.month)
    owner = np.repeat(np.arange(len(companies)), ITEMS_EACH)
    signs = np.where(random.random(len(owner)) < 0.05, -1, 1)
    items = pd.DataFrame(
        {
            "Customer no": owner + 1,
            "Name": companies["name"].to_numpy()[owner],
            "Company number": np.where(owner % 10, companies["company_id"].to_numpy()[owner], ""),
            "Invoice": [f"{day:%y%m}-{number}" for number in range(len(owner))],
            "Due date": np.datetime64(day) + 30 - random.exponential(35, len(owner)).astype(int),
            "Open amount": (signs * random.lognormal(7, 1, len(owner))).round(2),
            "Currency": np.where(random.random(len(owner)) < 0.05, "DKK", "EUR"),
            "Credit limit": 25_000,
        }
    )
    items.to_csv(file, index=False)
    return float((items["Open amount"] / np.where(items["Currency"] == "DKK", 7.46, 1)).sum())


def month_of(debtors: int) -> dict[str, tuple[float, float]]:
    """The seconds and the MiB of each step."""
    with scratch_folder() as folder, scratch_schema(folder) as database:
        filings = synthetic_years(debtors, 2022, 2022)
        companies = filings.select(["company_id", "name"]).to_pandas()
        write_table(filings, folder / "filings.csv")
        (folder / "rates.csv").write_text(RATES)
        write_ledger(folder / "november.csv", companies, NOVEMBER)
        total = write_ledger(folder / "december.csv", companies, DECEMBER)
        command(database, "load", folder / "filings.csv", folder / "rates.csv")
        command(database, "build", "--set", f"as_of={DECEMBER}")
        steps = {
            "`load --snapshot`": ["load", folder / "november.csv", "--snapshot", str(NOVEMBER)],
            "`provision --close`": ["provision", "--close"],
            "`load --snapshot` of the next month": ["load", folder / "december.csv", "--snapshot", str(DECEMBER)],
            "`provision`, with its movement": ["provision"],
            "`limits`": ["limits"],
            "`report portfolio`": ["report", "portfolio", "--out", folder / "pack.html"],
            "`report portfolio`, as a workbook": ["report", "portfolio", "--out", folder / "pack.xlsx"],
        }
        measured = {name: command(database, *arguments) for name, arguments in steps.items()}
        with database.open() as connection:
            assert abs(value(connection, "select sum(exposure + in_credit) from provisions") - total) < 0.01
        held = peak_memory(database, "select sum(provision) from provisions", jit="off")
        measured["The server, for `provisions`"] = (0, float(held.split()[0]))
        measured["`loads undo`"] = command(database, "loads", "undo", "3")
        return measured


def main() -> None:
    debtors = int(sys.argv[1]) if sys.argv[1:] else 20_000
    small, large = month_of(debtors // 10), month_of(debtors)
    sizes = [f"{size * ITEMS_EACH:,} items" for size in (debtors // 10, debtors)]
    print_row("Step", *sizes, "Time", "Memory")
    print("|---|---|---|---|---|")
    for name in small:
        cells = [f"{taken:.1f} s, " * bool(taken) + f"{memory:.0f} MiB" for taken, memory in (small[name], large[name])]
        ratios = [
            f"{ours / theirs:.1f}×" if theirs else "" for ours, theirs in zip(large[name], small[name], strict=True)
        ]
        print_row(name, *cells, *ratios)


if __name__ == "__main__":
    main()

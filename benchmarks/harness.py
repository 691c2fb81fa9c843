"""What the benchmarks share: timing, a database to throw away, and synthetic years of a given size."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from os import environ
from pathlib import Path

import numpy as np
import psutil
import pyarrow as pa

from finhealth_db.database.target import Database
from finhealth_db.synthetic.register import make_register

ROOT = Path(__file__).resolve().parents[1]
COMPANY = "SYN0000100"
HEADER = "| Work | Compared with | Ours | Theirs | Ratio |\n|---|---|---|---|---|"


def seconds(work: Callable[[], object], runs: int = 1, before: Callable[[], object] = lambda: None) -> float:
    times = []
    for _ in range(runs):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def as_seconds(taken: float) -> str:
    return f"{taken:.3g} s" if taken < 100 else f"{taken:.0f} s"


def report(work: str, other: str, ours: float, theirs: float) -> None:
    """Prints a row of HEADER for two times in seconds."""
    ratio = f"{theirs / ours:.2f} times faster" if ours < theirs else f"{ours / theirs:.2f} times as long"
    print_row(work, other, as_seconds(ours), as_seconds(theirs), ratio)


def report_size(work: str, mebibytes: float) -> None:
    print_row(work, "", f"{mebibytes:.0f} MiB", "", "")


def command(database: Database, *arguments: str | Path, code: Path = ROOT) -> tuple[float, float]:
    """The seconds of a whole finhealth command, and the peak memory in MiB of it and its children together."""
    start, peak = time.perf_counter(), 0
    running = psutil.Popen(
        [sys.executable, "-P", "-m", "finhealth_db", "--schema", database.schema, *arguments],
        env=environ | {"FINHEALTH_DB": database.url, "PYTHONPATH": str(code)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    while running.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in [running, *running.children()]))
        time.sleep(0.05)
    assert running.returncode == 0, running.stderr.read().decode()
    return time.perf_counter() - start, peak / 2**20


@contextmanager
def scratch_schema(db: str | Path) -> Iterator[Database]:
    database = Database.locate(db, "finhealth_benchmark")
    try:
        yield database
    finally:
        with database.open() as connection:
            connection.execute(f"drop schema if exists {database.schema}, {database.internal_schema} cascade")


def synthetic_years(filings: int, first: int, last: int) -> pa.Table:
    """Exactly that many filings in each year."""
    register = make_register(filings * 4 // 3, (first, last), seed=1)
    years = register["fiscal_year"].to_numpy()
    rows = np.concatenate([np.flatnonzero(years == year)[:filings] for year in range(first, last + 1)])
    assert len(rows) == filings * (last - first + 1)
    return register.take(rows)

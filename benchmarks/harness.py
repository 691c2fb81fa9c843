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


def seconds(work: Callable[[], object], runs: int = 1, before: Callable[[], object] = lambda: None) -> float:
    times = []
    for _ in range(runs):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(work: str, ours: float, peer: float, memory: float | None = None) -> None:
    ratio = f"{peer / ours:.1f} times faster" if ours < peer else f"{ours / peer:.1f} times as long"
    print(f"| {work} | {ours:.3g} s{f', {memory:.0f} MiB' if memory else ''} | {peer:.3g} s | {ratio} |", flush=True)


def command(database: Database, *arguments: str | Path) -> tuple[float, float]:
    """The seconds of a whole finhealth command, and the peak memory in MiB of it and its children together."""
    start, peak = time.perf_counter(), 0
    running = psutil.Popen(
        [sys.executable, "-m", "finhealth_db", "--schema", database.schema, *arguments],
        env=environ | {"FINHEALTH_DB": database.url},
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

"""The rows for looking up one company. They read /proc, so the server must run on this Linux machine.

A lookup is mostly planning. Its time here is the processor time of the server's process, which other work disturbs least.
"""

import re
from pathlib import Path

import psutil
from harness import COMPANY, command, print_row, report
from workbench import FIRST_RELEASE, Workbench

from finhealth_db.database.target import Connection, Database

MONITORING = "select * from monitoring"
ALONE = "The flagship alone"
# The system counts processor time in hundredths of a second, so each query repeats for this many seconds.
SECONDS_OF_REPEATS = 1


def lookup(view: str) -> str:
    return f"select * from {view} where company_id = '{COMPANY}'"


def backend(connection: Connection) -> psutil.Process:
    pid = connection.info.backend_pid
    if not psutil.pid_exists(pid) or psutil.Process(pid).name() != "postgres":
        raise SystemExit("These rows watch the server's process. Give a --db on this machine, or leave them out.")
    return psutil.Process(pid)


def processor_seconds(process: psutil.Process) -> float:
    times = process.cpu_times()
    return times.user + times.system


def warm_seconds(database: Database, statement: str) -> float:
    """The mean of the runs after the first. Nothing is prepared, so that planning counts."""
    with database.open() as reader:
        process = backend(reader)
        assert reader.execute(statement).fetchall(), f"no rows from: {statement}"
        start = processor_seconds(process)
        runs = 0
        while runs < 3 or processor_seconds(process) - start < SECONDS_OF_REPEATS:
            reader.execute(statement, prepare=False).fetchall()
            runs += 1
        return (processor_seconds(process) - start) / runs


def peak_memory(database: Database, statement: str, jit: str) -> str:
    """The most that a new connection's process held. That includes the pages of the shared cache that it read."""
    with database.open() as reader:
        reader.execute(f"set jit = {jit}")
        reader.execute(statement).fetchall()
        status = Path(f"/proc/{backend(reader).pid}/status").read_text()
    mebibytes = {name: int(size) / 1024 for name, size in re.findall(r"(\w+):\s+(\d+) kB", status)}
    return f"{mebibytes['VmHWM']:.0f} MiB ({mebibytes['RssShmem']:.0f} shared)"


def report_memory(bench: Workbench, work: str, statement: str, jit: str = "default") -> None:
    four = peak_memory(bench.with_four_models, statement, jit)
    alone = peak_memory(bench.built, statement, jit)
    print_row(f"The server's memory for {work}, four models in use", ALONE, four, alone, "")


def with_four_models(bench: Workbench) -> None:
    views = ("company_health", "score_reasons", "score_changes")
    for view in views:
        four = warm_seconds(bench.with_four_models, lookup(view))
        alone = warm_seconds(bench.built, lookup(view))
        report(f"One company's `{view}`, four models in use", ALONE, four, alone)
    for view in views:
        report_memory(bench, f"one company's `{view}`", lookup(view))
    report_memory(bench, "all of `monitoring` with JIT off", MONITORING, jit="off")


def monitoring_with_jit(bench: Workbench) -> None:
    """Apart from the other rows, because compiling can take minutes."""
    report_memory(bench, "all of `monitoring` with the server's own JIT setting", MONITORING)


def check_uses_indexes(database: Database, statement: str) -> None:
    with database.open() as reader:
        plan = "\n".join(line for (line,) in reader.execute(f"explain {statement}"))
    scanned = [table for table in ("filings", "statements", "companies") if f"Seq Scan on {table}" in plan]
    assert not scanned, f"the lookup reads all of {scanned}"


def against_first_release(bench: Workbench) -> None:
    code = bench.code_of(FIRST_RELEASE)
    first = bench.load(bench.file, code).database
    command(first, "build", code=code)
    statement = lookup("financial_health")
    check_uses_indexes(bench.built, statement)
    ours = warm_seconds(bench.built, statement)
    theirs = warm_seconds(first, statement)
    report("One company in `financial_health`", f"The first release, {FIRST_RELEASE}", ours, theirs)

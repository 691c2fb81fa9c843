"""Shows that the time and memory of a load grow at most in proportion, for the company register and for UK filings.

python benchmarks/loading.py [register] [uk]
"""

import sys
from pathlib import Path

from harness import command, scratch_schema

from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.target import value


def write_register(folder: Path, enterprises: int) -> None:
    folder.mkdir()
    files = {
        "enterprise": (
            "EnterpriseNumber,Status,JuridicalSituation,TypeOfEnterprise,JuridicalForm,StartDate",
            ["AC,000,2,610,09-08-1990"],
        ),
        "address": ("EntityNumber,TypeOfAddress,Zipcode", ["REGO,9000"]),
        "activity": (
            "EntityNumber,ActivityGroup,NaceVersion,NaceCode,Classification",
            ["001,2008,41201,MAIN", "001,2008,43320,SECO"],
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


def uk_filing(number: int) -> str:
    """An inline filing of about 50 kB and 100 facts, as a small company's is."""
    amounts = {"FixedAssets": 4, "CurrentAssets": 6, "Creditors": 7, "Equity": 3} | {f"Note{n}": n for n in range(46)}
    contexts = "".join(
        f'<x:context id="y{year}"><x:entity><x:identifier scheme="http://www.companieshouse.gov.uk/">{number:08}'
        f"</x:identifier></x:entity><x:period><x:instant>{year}-12-31</x:instant></x:period></x:context>"
        for year in (2022, 2023)
    )
    facts = "".join(
        f'<tr><td style="{"padding: 0; " * 30}">&pound;&nbsp;<ix:nonFraction name="c:{name}" contextRef="y{year}" '
        f'unitRef="GBP" format="t:numdotdecimal">{share * (number + year):,}</ix:nonFraction></td></tr>\n'
        for name, share in amounts.items()
        for year in (2022, 2023)
    )
    return (
        '<!DOCTYPE html><html xmlns="http://www.w3.org/1999/xhtml" xmlns:ix="http://www.xbrl.org/2013/inlineXBRL" '
        'xmlns:x="http://www.xbrl.org/2003/instance" xmlns:c="http://xbrl.frc.org.uk/fr/2021-01-01/core"><body>'
        f'<ix:header><ix:resources>{contexts}<x:unit id="GBP"><x:measure>iso4217:GBP</x:measure></x:unit>'
        f"</ix:resources></ix:header><table>{facts}</table></body></html>"
    )


def write_uk_filings(folder: Path, filings: int) -> None:
    folder.mkdir()
    for number in range(1, filings + 1):
        (folder / f"{number:08}.html").write_text(uk_filing(number))


# What each run counts, how it writes its files, its sizes, and the query that counts what was stored.
RUNS = {
    "register": ("Enterprises", write_register, (200_000, 2_000_000), "select count(*) from companies"),
    "uk": ("UK filings", write_uk_filings, (1_000, 10_000), "select count(total_assets) from statements"),
}


def main() -> None:
    for name in sys.argv[1:] or RUNS:
        counted, write, sizes, stored = RUNS[name]
        print(f"| {counted} | Seconds | Against the first | Peak memory |\n|---|---|---|---|")
        times = []
        for size in sizes:
            with scratch_folder() as folder, scratch_schema(folder) as database:
                write(folder / name, size)
                command(database, "db", "migrate")
                taken, memory = command(database, "load", folder / name)
                with database.open() as connection:
                    assert value(connection, stored) == size
                times.append(taken)
                print(f"| {size:,} | {taken:.0f} | {taken / times[0]:.1f} times | {memory:.0f} MiB |", flush=True)


if __name__ == "__main__":
    main()

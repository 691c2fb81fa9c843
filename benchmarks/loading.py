"""Shows that loading the company register takes time in proportion to its rows, and no more memory.

python benchmarks/loading.py
"""

from pathlib import Path

from harness import command, scratch_schema

from finhealth_db.database.embedded import scratch_folder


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


def main() -> None:
    print("| Enterprises | Seconds | Against the first | Peak memory |\n|---|---|---|---|")
    times = []
    for enterprises in (200_000, 2_000_000):
        with scratch_folder() as folder, scratch_schema(folder) as database:
            write_register(folder / "register", enterprises)
            command(database, "db", "migrate")
            taken, memory = command(database, "load", folder / "register")
            times.append(taken)
            print(f"| {enterprises:,} | {taken:.0f} | {taken / times[0]:.1f} times | {memory:.0f} MiB |", flush=True)


if __name__ == "__main__":
    main()

"""Tells from its headers what kind of table a file is, and gives each column its place in that kind."""

from finhealth_db.readers.base import Options, Refusal, quoted
from finhealth_db.readers.headers import KINDS, MOST_COLUMNS, Column, as_extra, recognise, renamed


def _tell_kind(source: str, columns: list[Column], given: str | None) -> str:
    fields = {column.name for column in columns if column.role == "field"}

    def lacking(kind: str) -> list[str]:
        return [need.replace("|", " or ") for need in KINDS[kind][0] if not fields & set(need.split("|"))]

    kind = given or next((kind for kind in KINDS if not lacking(kind)), "companies")
    if not given and kind == "companies" and ("failed" in fields or any(column.is_amount for column in columns)):
        kind = "filings"
    if needs := lacking(kind):
        name = needs[0].split()[-1]
        raise Refusal(
            source,
            f"there is no column {needs[0]}. Name yours with --map YOURS={name}, or pass --set {name}=VALUE.",
        )
    return kind


def understand(source: str, header: list[str], options: Options) -> tuple[str, list[Column]]:
    """The table's kind and its columns, followed by one for each --set value that it lacks."""
    if len(header) > MOST_COLUMNS:
        raise Refusal(source, f"it has {len(header):,} columns, and the limit is {MOST_COLUMNS:,}. Leave some out.")
    columns = [renamed(name, options) for name in header]
    present = {column.item or column.name for column in columns}
    columns += [column for column in map(recognise, options.constants) if (column.item or column.name) not in present]
    kind = _tell_kind(source, columns, options.kind)

    def place(position: int, column: Column) -> Column:
        if kind == "companies" and column.name == "start_date":
            return Column(column.header, "field", "founded_on")
        if (column.name in KINDS[kind][0] + KINDS[kind][1] and column.role == "field") or (
            column.is_amount and kind == "filings"
        ):
            return column
        name = (column if column.role == "extra" else as_extra(column.header)).name or f"column_{position + 1}"
        return Column(column.header, "extra" if kind in ("filings", "companies") else "ignored", name)

    columns = [place(position, column) for position, column in enumerate(columns)]
    seen: dict[tuple[bool, str], Column] = {}
    for column in columns:
        first = seen.setdefault((column.role == "extra", column.item or column.name), column)
        if first is not column and column.role != "ignored":
            raise Refusal(
                source,
                f"the columns {quoted(first.header)} and {quoted(column.header)} are both {column.item or column.name}. "
                "Remove one, or rename it with --map THEIRS=extra_NAME.",
            )
    return kind, columns

"""Tells from its headers what kind of table a file is, and gives each column its place in that kind."""

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Refusal
from finhealth_db.readers.tables import ledger_headers
from finhealth_db.readers.tables.headers import KINDS, MOST_COLUMNS, Column, as_extra, recognise, renamed
from finhealth_db.text import plain, quoted

# A column that belongs to a kind, and so casts doubt on any other.
_SIGNS = {
    "event": "events", "event_date": "events", "overdue_amount": "overdue", "exposure": "exposures",
    "loss_given_default": "exposures", "output_gap": "output_gaps",
}  # fmt: skip
# A word that casts doubt on a table of companies, which is what a table is taken for when nothing else fits.
_WEAK_SIGNS = {
    "exposures": "amount balance outstanding exposure portfolio bedrag saldo openstaand portefeuille montant solde encours",
    "overdue": "overdue month achterstallig maand mois",
    "activities": "classification",
}
_DATES = {"closing_date", "fiscal_year"}
_OF_COMPANY = set(KINDS["companies"][1])


def _fields(columns: list[Column]) -> set[str]:
    """The columns of an aged balance give the exposure, and so does a debit beside a credit."""
    named = [column for column in columns if column.role == "field"]
    return {"exposure" if column.bucket or column.name == "debit" else column.name for column in named}


def _has_accounts(columns: list[Column]) -> bool:
    return "failed" in _fields(columns) or any(column.is_amount for column in columns)


def _lacking(kind: str, columns: list[Column]) -> list[str]:
    return [need.replace("|", " or ") for need in KINDS[kind][0] if not _fields(columns) & set(need.split("|"))]


def _first_fit(columns: list[Column]) -> str:
    likeliest = "rates" if "per_euro" in _fields(columns) else "companies"
    kind = next((kind for kind in KINDS if not _lacking(kind, columns)), likeliest)
    return "filings" if kind == "companies" and _has_accounts(columns) else kind


def is_number_header(header: str, options: Options) -> bool:
    """For a file with typed cells, in which the decimal mark must be found before the kind is told."""
    return (column := renamed(header, options)).is_number or ledger_headers.may_be_amount(column)


def _as_exposures(own: list[Column], given: list[Column], kind: str | None) -> list[Column] | None:
    """The columns of a table of exposures, or None for any other table."""
    # With no company's id, it can be no table of companies.
    is_sure = kind == "exposures" or "company_id" not in _fields(own + given)
    ledger = ledger_headers.as_ledger(own + given, is_sure)
    if kind:
        return ledger if kind == "exposures" else None
    has_accounts = _has_accounts(ledger) and _fields(own + given) & _DATES
    # Open items may have a column for their year or month.
    is_dated = _fields(own) & {*_DATES, "month", "founded_on", "legal_form", "nace"}
    is_other_table = has_accounts or (is_dated and not ledger_headers.has_invoices(own))
    if is_other_table and "exposure" not in _fields(own + given):
        return None
    return ledger if _first_fit(ledger) == "exposures" else None


def exposure_columns(header: list[str], options: Options) -> list[Column] | None:
    """Without a word to the user, unlike `understand`."""
    own = [renamed(name, options) for name in header]
    ledger = _as_exposures(own, list(map(recognise, options.constants)), options.kind)
    return ledger and ledger[: len(own)]


def _tell_kind(own: list[Column], given: list[Column]) -> str:
    """A date given with --set is meant for accounts. It makes no filings of the other tables in a folder."""
    kind, own_kind, fields = _first_fit(own + given), _first_fit(own), _fields(own)
    only_describes = {"company_id"} < fields <= _OF_COMPANY and all(column.role == "field" for column in own)
    is_companies = own_kind == "companies" and (only_describes or fields & {"founded_on", "start_date"})
    return own_kind if kind == "filings" and (is_companies or own_kind in ("activities", "output_gaps")) else kind


def _suggested_kind(column: Column, kind: str) -> str | None:
    if column.is_amount or (kind == "companies" and column.name in _DATES):
        return "filings"
    if ledger_headers.is_spelling(column, "exposure"):
        return "exposures"
    if column.role == "field" and column.name in _SIGNS:
        return _SIGNS[column.name]
    words = set(column.name.split("_")) if kind == "companies" else set()
    return next((other for other, signs in _WEAK_SIGNS.items() if words & set(signs.split())), None)


def _warn_of_other_kind(source: str, kind: str, own: list[Column]) -> None:
    for column in own:
        if (other := _suggested_kind(column, kind)) and other != kind and not plain(column.header).startswith("extra_"):
            needs = " and ".join(_lacking(other, own))
            log.warning(
                "%s is read as a table of %s, but %s suggests %s. If it is one, %s.",
                source,
                kind,
                quoted(column.header),
                other,
                f"name its {needs} with --map" if needs else f"pass --kind {other}",
            )
            return


def _has_place(column: Column, kind: str) -> bool:
    if column.is_country:
        return kind not in ("output_gaps", "rates", "matrix")
    if column.role == "field":
        return bool(column.bucket) or column.name in KINDS[kind][0] + KINDS[kind][1]
    return kind == "filings" or (kind == "companies" and column.role == "extra")


def _placed(position: int, column: Column, kind: str) -> Column:
    if kind == "companies" and column.name == "start_date":
        return Column(column.header, "field", "founded_on")
    if column.role != "extra" and _has_place(column, kind):
        return column
    name = (column if column.role == "extra" else as_extra(column.header)).name or f"column_{position + 1}"
    role = "extra" if kind in ("filings", "companies") else "ignored"
    return Column(column.header, role, name, column.is_country and _has_place(column, kind))


def _told_apart(source: str, columns: list[Column]) -> list[Column]:
    """Two columns for one field or amount are refused. Extra columns are all kept, under names of their own."""
    seen: dict[tuple[bool, str], Column] = {}
    taken = {column.name for column in columns}
    apart = []
    for column in columns:
        meaning = column.item or column.name
        first = seen.setdefault((column.role in ("extra", "ignored"), meaning), column)
        if first is not column and column.role not in ("extra", "ignored"):
            raise Refusal(
                source,
                f"the columns {quoted(first.header)} and {quoted(column.header)} are both {meaning}. "
                "Remove one, or rename it with --map THEIRS=extra_NAME.",
            )
        if first is not column:
            name = next(name for number in range(2, 2 * MOST_COLUMNS) if (name := f"{meaning}_{number}") not in taken)
            taken.add(name)
            if column.role == "extra":
                log.warning(
                    "%s has another column %s, so %s is kept as %s.", source, meaning, quoted(column.header), name
                )
            column = Column(column.header, column.role, name)
        apart.append(column)
    return apart


def understand(source: str, header: list[str], options: Options) -> tuple[str, list[Column]]:
    """The table's kind and its columns, followed by one for each --set value that it lacks and has a place for."""
    if len(header) > MOST_COLUMNS:
        raise Refusal(source, f"it has {len(header):,} columns, and the limit is {MOST_COLUMNS:,}. Leave some out.")
    given = list(map(recognise, options.constants))
    own = [renamed(name, options) for name in header]
    if ledger := _as_exposures(own, given, options.kind):
        own, given = ledger[: len(own)], ledger[len(own) :]
    present = {column.item or column.name for column in own} | (_DATES if "closing_date" in _fields(own) else set())
    given = [column for column in given if (column.item or column.name) not in present]
    kind = options.kind or _tell_kind(own, given)
    if needs := _lacking(kind, own + given):
        name = needs[0].split()[-1]
        raise Refusal(
            source, f"there is no column {needs[0]}. Name yours with --map YOURS={name}, or pass --set {name}=VALUE."
        )
    _warn_of_other_kind(source, kind, own)
    columns = own + [column for column in given if _has_place(column, kind)]
    return kind, _told_apart(source, [_placed(position, column, kind) for position, column in enumerate(columns)])

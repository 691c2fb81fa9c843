"""Reads what a database holds in a form that can be kept in a file, and compares it with what a release left."""

import json
import lzma
import math
from collections import Counter

import psycopg

# The public schema, the user's own, and the stored statistics.
RELATIONS = """
    select oid::regclass::text, relkind = 'v' from pg_class
    where relkind in ('r', 'v') and (
        relnamespace::regnamespace::text in ('finhealth', 'analyst')
        or relnamespace::regnamespace::text = 'finhealth_internal' and relname ~ '__stored$'
    )
    order by 1
"""
COLUMNS = (
    "select attname from pg_attribute where attrelid = %s::regclass and attnum > 0 and not attisdropped order by attnum"
)
GRANTS = """
    select concat_ws(' ', relname, attname, privilege_type, grantee::regrole, is_grantable) from (
        select oid as relation, null as attname, relacl as rights from pg_class
        union all select attrelid, attname, attacl from pg_attribute
    ) as granted
    join pg_class on pg_class.oid = relation, aclexplode(rights)
    where relnamespace::regnamespace::text ~ '^(finhealth|analyst)' and grantee <> relowner and relname !~ '__part_'
    order by 1
"""


def _connect(url):
    return psycopg.connect(url, options="-c search_path=finhealth,finhealth_internal -c timezone=UTC -c jit=off")


def read(url, only=None):
    """Each relation's columns and rows. A view's numbers are rounded to 12 digits, and a table's are exact."""
    found = {}
    with _connect(url) as connection:
        for name, is_view in connection.execute(RELATIONS).fetchall():
            if only is None or name in only:
                columns = [column for (column,) in connection.execute(COLUMNS, [name])]
                number = (lambda text: float(f"{float(text):.12g}")) if is_view else float
                texts = connection.execute(f"select row_to_json(whole_row)::text from {name} as whole_row")
                rows = [list(json.loads(text, parse_float=number).values()) for (text,) in texts]
                found[name] = {"is_view": is_view, "columns": columns, "rows": sorted(rows, key=_order)}
    return found


def grants(url):
    with _connect(url) as connection:
        return [grant for (grant,) in connection.execute(GRANTS)]


def save(file, value):
    file.write_bytes(lzma.compress(json.dumps(value).encode(), preset=9 | lzma.PRESET_EXTREME))


def load(file):
    return json.loads(lzma.decompress(file.read_bytes()))


def _order(row):
    """Rounded, so that the last digit of a number can't change a row's place."""
    return [repr(round(cell, 6) + 0.0 if type(cell) in (int, float) else cell) for cell in row]


def _cut(relation, columns, keep=None):
    records = (dict(zip(relation["columns"], row, strict=True)) for row in relation["rows"])
    return sorted(([record[column] for column in columns] for record in filter(keep, records)), key=_order)


def _matches(cell, released, is_exact):
    """A number that was computed may differ in its last digits, and a JSON object may have gained members."""
    if isinstance(cell, dict) and isinstance(released, dict):
        return all(key in cell and _matches(cell[key], old, is_exact) for key, old in released.items())
    if isinstance(cell, list) and isinstance(released, list):
        return len(cell) == len(released) and all(
            _matches(*pair, is_exact) for pair in zip(cell, released, strict=True)
        )
    if not is_exact and {type(cell), type(released)} <= {int, float}:
        return math.isclose(cell, released, rel_tol=1e-9, abs_tol=1e-9)
    return cell == released


def difference(name, found, released, keep=None):
    """The first one in words, or None. It compares the released columns, in the rows that `keep` accepts."""
    columns = released["columns"]
    rows, wanted = _cut(found, columns, keep), _cut(released, columns, keep)
    if keep and not wanted:
        return f"{name} has no rows left to compare"
    if len(rows) != len(wanted):
        return f"{name} has {len(rows)} rows, and had {len(wanted)}"
    is_computed = released["is_view"] or name.endswith("__stored")
    for row, old in zip(rows, wanted, strict=True):
        if row != old and not _matches(row, old, is_exact=not is_computed):
            return f"{name} {columns}\nhas {row}\nhad {old}"
    return None


def lost(name, found, released, keep=None):
    """The first released row that is no longer there in words, or None."""
    rows, wanted = (Counter(map(repr, _cut(side, released["columns"], keep))) for side in (found, released))
    return next((f"{name} has lost {row}" for row in wanted - rows), None)

"""One whole filing, as the National Bank publishes it. An absent rubric is nil."""

import json
from collections.abc import Mapping

import pyarrow as pa

from finhealth_db.readers.base import Reading
from finhealth_db.schema.items import BY_RUBRIC


def whole_filing(details: Mapping[str, object], amounts: Mapping[str, str]) -> Reading:
    """`details` are columns of the staging table, and `amounts` canonical numbers by rubric code."""
    row = {"row_number": 1, **details, "has_amounts": bool(amounts), "is_complete": bool(amounts)}
    row |= {BY_RUBRIC[code].name: amount for code, amount in amounts.items() if code in BY_RUBRIC}
    if others := {code: float(amount) for code, amount in amounts.items() if code not in BY_RUBRIC}:
        row["other_amounts"] = json.dumps(others)
    table = pa.table({name: pa.array([str(value)]) for name, value in row.items() if value is not None})
    return Reading("filings", iter([table]), [(f"{len(amounts)} rubrics", "a whole filing")])

"""The names of the files that `finhealth fetch` keeps.

A filing seldom says when it was filed, or that it corrects another. The register's list does, so the name holds that,
with the company that was asked for. Loading the folder by hand then gives the same rows as the fetch did.

    0405404273.filed-2023-06-30.original.2023-00012345.xbrl
    NO915330193.reply.2022-12-31.2023727852.json
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa

from finhealth_db.readers.base import Options, Reading, Refusal
from finhealth_db.text import quoted

_NAME = re.compile(
    r"(?:^|/)(?P<company_id>[0-9A-Z]{10,20})\."
    r"(?:reply|filed-(?P<filed_on>[0-9-]{10})\.(?P<kind>original|correction)\.(?P<reference>[\w-]+))\."
)


def _part(text: str) -> str:
    """A register's text, made harmless as a part of a name."""
    return re.sub("[^0-9A-Za-z-]", "_", text)[-80:] or "_"


def filing_name(company_id: str, filed_on: str, reference: str, suffix: str, is_correction: bool = False) -> str:
    """A company's names sort in the order of filing."""
    kind = "correction" if is_correction else "original"
    return f"{company_id}.filed-{_part(filed_on)}.{kind}.{_part(reference)}.{suffix}"


def reply_name(company_id: str, *version: str) -> str:
    """For a reply that has the accounts in it."""
    return ".".join([company_id, "reply", *map(_part, version), "json"])


def with_details(options: Options, name: str) -> Options:
    """Adds what the name says, as if it came from --set.

    An original gets no reference, so that it equals the same file from a day's archive or a download by hand.
    """
    found = _NAME.search(name)
    if not found or not found["filed_on"]:
        return options
    details = {"filed_on": found["filed_on"]}
    if found["kind"] == "correction":
        details |= {"is_correction": "1", "deposit_type": "correction", "reference": found["reference"]}
    return replace(options, constants={**details, **options.constants})


def _of_company(company_id: str, name: str, batches: Iterator[pa.Table]) -> Iterator[pa.Table]:
    for batch in batches:
        if "company_id" not in batch.column_names:
            raise Refusal(name, f"it is no filing of {company_id}. Download it again.")
        for own in batch["company_id"].unique().to_pylist():
            if own != company_id:
                problem = f"it was asked for as a filing of {company_id}, but is one of {quoted(own or '')}."
                raise Refusal(name, f"{problem} Download it again, or tell the register.")
        yield batch


def checked(name: str, reading: Reading) -> Reading:
    """Refuses rows of another company than the one in the name."""
    found = _NAME.search(name)
    if not found:
        return reading
    return replace(reading, batches=_of_company(found["company_id"], name, reading.batches))

import pandas as pd
import pytest
from helpers import FAULTS, ROOT


@pytest.fixture
def books(server):
    """The example companies, a French and two Danish ones, and a rate of 7.46 kroner, at the end of 2023."""

    def fill(db):
        examples = [file for file in (ROOT / "examples/filings").iterdir() if file.name != "exposures.csv"]
        rate = pd.DataFrame([{"currency": "DKK", "per_euro": 7.46, "rate_date": "2023-11-01"}])
        db.api.load(*examples, FAULTS / "filings/inpi_json", FAULTS / "filings/continuation_id", rate)
        db.rows("call refresh_statistics()")

    for db in server.lend(server.prepared("books", fill, server.template)):
        server.run(f"alter database {db.name} set finhealth.as_of = '2023-12-31'")
        yield db

"""A program that was written against a release keeps working: each of that release's public names is still there.

The lists in releases/ come from scripts/record_release.py. If a test here fails, mend the product and not the list.
"""

import json

import dbt_inline
import public_names
import pytest
import warm_dbt
from corrections import CORRECTED_DEFAULTS
from helpers import ROOT

KINDS = "commands python relations columns routines settings models features dbt_variables".split()  # noqa: SIM905

# The default is now the first model in use, which is nbb_2011 until `models use`. tests/views/test_primary.py checks both.
SAME_BY_DEFAULT = {
    ("finhealth report model", "argument 1 defaults to nbb_2011"),
    ("Client.model_report", "model defaults to 'nbb_2011'"),
}


@pytest.fixture(scope="module", params=sorted(public_names.RELEASES.iterdir()), ids=lambda folder: folder.name)
def released(request):
    return {file.stem: public_names.read(file) for file in (request.param / "names").glob("*.txt")}


@pytest.fixture(scope="module")
def new_db(embedded):
    yield from embedded.lend(embedded.template)


@pytest.fixture(scope="module")
def today(new_db):
    return public_names.of_product(new_db.api, ROOT / "dbt_project")


@pytest.mark.parametrize("kind", KINDS)
def test_every_released_name_is_still_there(released, today, kind):
    # What was required may become optional. That it is still taken is a fact of its own.
    promised = {(subject, fact) for subject, fact in released[kind] if not fact.startswith("requires")}
    assert promised
    assert sorted(promised - set(today[kind]) - SAME_BY_DEFAULT) == []


@pytest.mark.parametrize("kind", ["commands", "python", "routines"])
def test_no_released_call_requires_more_than_it_did(released, today, kind):
    subjects = dict(released[kind])
    required = {(subject, fact) for subject, fact in today[kind] if subject in subjects and fact.startswith("requires")}
    assert required
    assert sorted(required - set(released[kind])) == []


def test_dbt_reads_every_released_table_column_and_setting(released, new_db):
    """Each table and column is given a name of its own, which must come back in the SQL that reads that table."""
    variables = {}
    for variable, column in released["dbt_columns"]:
        table = variable.removeprefix("finhealth_").removesuffix("_columns")
        variables[f"finhealth_{table}"] = f"their.{table}"
        variables.setdefault(variable, {})[column] = f"their_{table}_{column}_"
    tables = [name.removeprefix("their.") for name in variables.values() if isinstance(name, str)]
    defaults = {name: json.loads(default) for name, default in released["setting_defaults"]}
    jinja = f"""
        {{%- do finhealth.check_inputs() -%}}
        {{%- set found = {{'tables': {{}}, 'defaults': {{}}}} -%}}
        {{%- for name in {tables} %}}{{% do found.tables.update({{name: finhealth.table(name)}}) %}}{{% endfor -%}}
        {{%- for name in {list(defaults)} %}}{{% do found.defaults.update({{name: finhealth.setting(name)}}) %}}{{% endfor -%}}
        {{{{ tojson(found) }}}}
    """
    found = json.loads(dbt_inline.render(ROOT / "dbt_project", new_db.url, jinja, variables, warm_dbt.run))
    assert found["defaults"] == defaults | CORRECTED_DEFAULTS

    # The filings may also map the columns of these tables. dbt accepted them, and reads each from its own table here.
    borrowed = {
        *variables["finhealth_statements_columns"],
        *variables["finhealth_filing_extras_columns"],
        *variables["finhealth_companies_columns"],
    }
    unread = [
        (table, column)
        for table in tables
        for column, theirs in variables[f"finhealth_{table}_columns"].items()
        if theirs not in found["tables"][table] and not (table == "filings" and column in borrowed)
    ]
    assert unread == []
    assert [table for table in tables if f"from their.{table}" not in found["tables"][table]] == []

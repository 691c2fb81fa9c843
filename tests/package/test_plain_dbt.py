"""The dbt project, run by dbt itself on a database that the command made."""

import json
import os
import re
import subprocess
from types import SimpleNamespace

import pytest
from helpers import ROOT, STOCK_DBT, copy_projects, on_one_server

pytestmark = [on_one_server, pytest.mark.slow]

# Each view with each relation that it reads.
READS = """
    select distinct reader.relname as reader, source.relname as source
    from pg_rewrite
    join pg_class as reader on reader.oid = ev_class
    join pg_depend on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid and refclassid = 'pg_class'::regclass
    join pg_class as source on source.oid = refobjid
    where reader.relnamespace::regnamespace::text like 'finhealth%'
"""
# PostgreSQL keeps no record of what a routine reads. These are the models that a refresh reads, and for which relations.
READ_BY_A_REFRESH = {
    "int_label_definitions": "follows_labels",
    "int_built_parts": "follows_models or by_model",
    "winsor_bounds": "keeps_history",
}


@pytest.fixture(scope="module")
def built(server, tmp_path_factory):
    """With all that can be stored, since those models have the most dependencies."""
    for db in server.lend(server.template):
        db.api.load(ROOT / "examples/filings")
        db.rows("insert into settings (name, value) values ('marts', 'stored'), ('stored_scores', 'history')")
        project = copy_projects(tmp_path_factory.mktemp("plain")) / "dbt_project"
        env = os.environ | {"FINHEALTH_DB": db.url, "PGOPTIONS": "-c jit=off"}
        done = subprocess.run([STOCK_DBT, "build"], cwd=project, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout
        manifest = json.loads((project / "target/manifest.json").read_text(encoding="utf-8"))
        yield SimpleNamespace(db=db, output=done.stdout, ancestors=ancestors_of_models(manifest))


def ancestors_of_models(manifest):
    """Each model's name, with its own and those of all that dbt builds before it."""
    parents = {
        node.split(".")[-1]: [parent.split(".")[-1] for parent in found if parent.startswith("model.")]
        for node, found in manifest["parent_map"].items()
        if node.startswith("model.")
    }
    ancestors = {}

    def of(name):
        if name not in ancestors:
            ancestors[name] = {name}.union(*map(of, parents[name]))
        return ancestors[name]

    return {name: of(name) for name in parents}


def words_in_routines(db, first):
    """The words in the code of a routine, and of all that it calls."""
    routines = db.rows("select proname, prosrc from pg_proc where pronamespace = 'finhealth'::regnamespace")
    code = {routine["proname"]: re.sub("--.*", "", routine["prosrc"]) for routine in routines}
    words, waiting = set(), [first]
    while waiting:
        new = set(re.findall(r"\w+", code[waiting.pop()])) - words
        words |= new
        waiting += new & code.keys()
    return words


def test_plain_dbt_builds_and_passes_its_tests(built):
    assert "unit tests" in built.output
    assert "WARN=0 ERROR=0 SKIP=0" in built.output
    assert "Deprecat" not in built.output


def test_dbt_is_told_of_every_model_that_a_view_reads(built):
    reads = {(row["reader"].split("__")[0], row["source"].split("__")[0]) for row in built.db.rows(READS)}
    between_models = {(reader, source) for reader, source in reads if {reader, source} <= built.ancestors.keys()}
    assert ("company_health", "filing_facts") in between_models
    assert [(reader, source) for reader, source in between_models if source not in built.ancestors[reader]] == []


def test_dbt_is_told_of_every_model_that_a_refresh_reads(built):
    """Or else a first build, as in a restore, would fail whenever dbt happened to make that model later."""
    words = words_in_routines(built.db, "refresh_relation")
    # `features` is also a key in the document of a model.
    assert (words - {"features"}) & built.ancestors.keys() == READ_BY_A_REFRESH.keys()
    untold = []
    for model, condition in READ_BY_A_REFRESH.items():
        relations = built.db.column(f"select relation from stored_relations where {condition}")
        assert relations
        untold += [(relation, model) for relation in relations if model not in built.ancestors[relation]]
    assert untold == []

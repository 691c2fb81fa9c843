"""What users stored with a release opens whole: its databases, its backup, its model file and its server's folder.

scripts/record_release.py had each release make these from synthetic filings, and write down the rows that it showed.
`refreshed` is a database whose statistics follow the filings, with a user's view on an internal one. `frozen` is the
same database without that view, after its statistics were frozen and more filings came. The backup is of `frozen`.
"""

import json
import lzma
import os
import secrets
import shutil
import subprocess

import pandas as pd
import public_names
import pytest
import server_folder
import stored_rows
from corrections import RIGHT_IN_THE_RELEASE
from helpers import PATH, Db, cli_in_process, unbuilt_fits

# What the product notes about its own installation and builds. An upgrade rewrites these.
# The medians are now stored by model. score_reasons shows that they are the same, frozen ones included.
UPKEEP = {
    "alembic_version", "installed_parts", "stored_relations", "stored_years", "mart_freshness", "median_companies__stored",
    "stale_companies", "deferred_parts",
}  # fmt: skip
# An upgrade may add rows to these: what a later release ships, and the history of scores that it computes again.
GROWING = {
    "models", "model_versions", "coefficients", "model_classes", "model_clips", "registry_log", "model_catalogue",
    "feature_catalogue", "rubrics", "paper_benchmarks", "score_history", "score_snapshots", "health_classes",
    "model_labels",
}  # fmt: skip
OOGHE_MEANS = "ooghe_means__stored"
SPREADS = "int_feature_spreads__stored"
RETIRED = "select relname from pg_class where relname ~ '^int_(altman_and_soares|ooghe|lykke)$|__retired_' order by 1"
READ_BY_THE_USER = """
    with recursive needed (oid) as (
        select 'analyst.on_internal'::regclass::oid
        union
        select refobjid from needed
        join pg_rewrite on ev_class = needed.oid
        join pg_depend on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid and refclassid = 'pg_class'::regclass
    )
    select relname from needed join pg_class using (oid)
"""


@pytest.fixture(scope="module", params=sorted(public_names.RELEASES.iterdir()), ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def rows(release):
    return stored_rows.load(release / "rows.json.xz")


@pytest.fixture(scope="module")
def refreshed(request, release):
    """On the other server if there is one, so that the two databases cover both."""
    server = request.getfixturevalue("external" if os.environ.get("FINHEALTH_TEST_POSTGRES") else "embedded")
    yield from upgraded(server, release / "refreshed.sql.xz")


@pytest.fixture(scope="module")
def frozen(embedded, release):
    yield from upgraded(embedded, release / "frozen.sql.xz")


@pytest.fixture
def copy(refreshed):
    yield from refreshed.server.lend(refreshed)


def upgraded(server, dump, before="analyze"):
    """The database of a dump, after a statement and then today's first command that needs the views."""
    for db in server.lend(None):
        psql = [shutil.which("psql", path=PATH), "--set", "ON_ERROR_STOP=1", "--single-transaction", db.url]
        done = subprocess.run(psql, input=lzma.decompress(dump.read_bytes()), capture_output=True)
        assert done.returncode == 0, done.stderr
        db.rows(before)
        db.released_grants = stored_rows.grants(db.url)
        db.api.sql("select 1")
        yield db


def assert_as_released(db, relations, release):
    """Each relation has its released columns in their places, and the released rows in them."""
    found = stored_rows.read(db.url, only=relations.keys() - UPKEEP)
    if OOGHE_MEANS in relations:
        # They are a view now, unless a model reads their study. The second release had put them off, in an empty table.
        means = db.rows("table ooghe_means")
        rows = [list(row.values()) for row in means] if relations[OOGHE_MEANS]["rows"] else []
        found[OOGHE_MEANS] = {"columns": list(means[0]), "rows": rows}
    if SPREADS in found:
        # A feature with no known value had an empty array of quantiles, and now has NULL.
        place = found[SPREADS]["columns"].index("quantiles")
        for row in found[SPREADS]["rows"]:
            row[place] = row[place] or []
    assert found.keys() == relations.keys() - UPKEEP
    right = RIGHT_IN_THE_RELEASE.get(release.name, {})
    differences = [
        stored_rows.lost(name, now, relations[name], right.get(name))
        if name in GROWING
        else stored_rows.difference(name, now, relations[name], right.get(name))
        for name, now in found.items()
    ]
    assert not any(differences), "\n".join(filter(None, differences))
    for name, now in found.items():
        assert now["columns"][: len(relations[name]["columns"])] == relations[name]["columns"], name


@pytest.mark.slow
@pytest.mark.parametrize("state", ["refreshed", "frozen"])
def test_an_upgrade_keeps_the_rows_of_all_tables_public_views_and_users_views(request, release, rows, state):
    assert_as_released(request.getfixturevalue(state), rows[state], release)


@pytest.mark.slow
@pytest.mark.parametrize("state", ["refreshed", "frozen"])
def test_an_upgrade_keeps_the_grants_and_leaves_nothing_for_the_doctor(request, release, state):
    db = request.getfixturevalue(state)
    assert "published_features SELECT pg_read_all_stats t" in db.released_grants
    assert stored_rows.grants(db.url) == db.released_grants
    assert db.findings(status=0) == {}


@pytest.mark.slow
def test_a_role_with_the_last_releases_rights_still_loads_exposures_and_reports_on_them(embedded):
    name = f"clerk_{secrets.token_hex(4)}"
    embedded.run(f"create role {name} login password '{embedded.password}'")
    rights = (
        f"grant usage on schema finhealth, finhealth_internal to {name};"
        f"grant select on all tables in schema finhealth_internal to {name};"
        f"grant select, insert, update, delete on all tables in schema finhealth to {name};"
        f"grant usage on all sequences in schema finhealth to {name}; analyze"
    )
    for db in upgraded(embedded, public_names.RELEASES / "839e7d0/refreshed.sql.xz", rights):
        clerk = Db(db.url.replace(embedded.user, name), db.name, embedded).api
        clerk.load(pd.DataFrame([{"company_id": "SYN0000012", "exposure": 12345, "portfolio": "new"}]))
        assert "12,345" in clerk.portfolio_report("new")
        assert "Suggested credit limit: 0" in clerk.company_report("SYN0000012")
        assert "SYN0000012" in set(clerk.watchlist("new").company_id)


@pytest.mark.slow
def test_an_upgrade_leaves_the_first_general_model_active_and_the_doctor_names_the_second(refreshed, release):
    in_use = release.name != "ac1bc5c"
    assert refreshed.value("select active_version from models where model = 'general_2026'") == (1 if in_use else None)
    details = refreshed.api.doctor().set_index("check").details["models"]
    assert ("A later release published general_2026@2" in details) == in_use


@pytest.mark.slow
def test_retired_views_are_dropped_unless_a_users_view_reads_them(frozen, refreshed):
    assert frozen.column(RETIRED) == []
    assert set(refreshed.column(RETIRED)) <= set(refreshed.column(READ_BY_THE_USER))


@pytest.mark.slow
def test_retired_views_are_dropped_by_the_first_build_after_the_users_view_is(copy, release):
    # The view that the user read in the first release has gone since. That of a later one may still be ours.
    assert copy.column(RETIRED) or release.name != "ac1bc5c"
    copy.rows("drop view analyst.on_internal")
    copy.api.build()
    assert copy.column(RETIRED) == []


@pytest.mark.slow
def test_undoing_an_old_load_gives_what_the_release_would_have(copy, release, rows):
    copy.api.undo(copy.value("select max(load_id) from loads"))
    copy.rows("call refresh_statistics()")
    assert_as_released(copy, rows["undone"], release)


@pytest.mark.slow
def test_the_backup_is_restored_with_the_same_rows(embedded, release, rows):
    for db in embedded.lend(None):
        db.cli("db", "restore", release / "backup.zip")
        ours = {name: relation for name, relation in rows["frozen"].items() if not name.startswith("analyst.")}
        assert_as_released(db, ours, release)


def test_a_new_database_imports_the_model_file_whole(db, release, rows):
    document = (release / "model.json").read_text(encoding="utf-8")
    with unbuilt_fits():
        db.cli("models", "import", release / "model.json")
    for name in ("coefficients", "model_classes", "custom_features"):
        found = stored_rows.read(db.url, only=[name])[name]
        released = rows["refreshed"][name]
        assert stored_rows.difference(name, found, released, lambda row: row.get("model", "mine") == "mine") is None
    assert db.value("select export_model('mine')").items() >= json.loads(document).items()


@pytest.mark.slow
def test_the_model_file_scores_as_it_did(copy, release, rows):
    copy.api.import_model(release / "model.json", name="imported", activate=True)
    released = rows["refreshed"]["scores"]
    expected = pd.DataFrame(released["rows"], columns=released["columns"]).query("model == 'mine'")
    compared = ["filing_id", "status", "score", "probability", "health_class"]
    found = copy.api.sql(f"select {', '.join(compared)} from scores where model = 'imported' order by 1")
    assert expected.score.count() > 100
    pd.testing.assert_frame_equal(
        found, expected[compared].sort_values("filing_id", ignore_index=True), check_dtype=False, rtol=0, atol=1e-9
    )


def test_the_embedded_servers_folder_has_the_released_format_and_needs_only_the_released_login(folder, release):
    released = public_names.read(release / "server_folder.txt")
    assert set(released) <= set(server_folder.facts(folder))
    before = server_folder.url(folder)
    cli_in_process("db", "stop", "--db", folder)
    login = json.loads((folder / "server.json").read_text())
    keys = [fact.split()[0] for subject, fact in released if subject == "server.json"]
    (folder / "server.json").write_text(json.dumps({key: login[key] for key in keys}))
    assert server_folder.url(folder) == before
    assert f":{login['password']}@127.0.0.1:{login['port']}/" in before

"""What the roles of `finhealth db roles` may do."""

import secrets

import psycopg
import pytest
from helpers import SOUND_SCORE, Db, filing, on_one_server, write_table


@on_one_server
def test_the_reader_reads_every_view_and_changes_nothing_and_the_loader_loads(any_db, tmp_path):
    server = any_db.server
    Db(f"{server.admin_url.rsplit('/', 1)[0]}/{any_db.name}", any_db.name, server).cli("db", "roles")

    def user(role):
        name = f"{role}_{secrets.token_hex(4)}"
        server.run(f"create role {name} login password '{server.password}' in role finhealth_{role}")
        return Db(any_db.url.replace(server.user, name), any_db.name, server)

    assert user("loader").api.score(write_table(tmp_path / "a.csv", [filing()])).score[0] == pytest.approx(SOUND_SCORE)
    reader = user("reader")
    for view in any_db.column("select viewname from pg_views where schemaname = 'finhealth'"):
        assert reader.value(f"select count(v::text) from {view} as v") == any_db.value(f"select count(*) from {view}")
    assert "provisional" in reader.cli("explain", "A").stdout
    for command in ("find a", "watchlist", "changes --since 2020-01-01", "explain A --model nbb_2011"):
        assert reader.cli(*command.split(), "--format", "csv").stdout.count("\n") > 1, command
    assert reader.api.company_report("A") == any_db.api.company_report("A")
    any_db.rows("insert into exposures (company_id, exposure) values ('A', 1000)")
    assert reader.api.portfolio_report(model="nbb_2011") == any_db.api.portfolio_report()
    assert reader.cli("provision").stdout == any_db.cli("provision").stdout
    assert "permission denied" in reader.cli("provision", "--close", status=1).stderr
    loader = user("loader")
    loader.api.load(write_table(tmp_path / "b.csv", [{"customer_id": "K1", "exposure": 5}]))
    loader.api.match("K1", "A")
    assert loader.api.override("A", 3, reason="Why").recorded_by[0] == loader.value("select session_user")
    assert loader.api.provision(close=True)["provisions"].exposure.sum() == 1005
    assert "may not build another" in reader.cli("explain", "A", "--model", "sim_12", status=1).stderr
    writable = "select relname from pg_class where relnamespace::regnamespace::text like 'finhealth%' and relkind in ('r', 'v') and has_table_privilege(oid, 'insert, update, delete, truncate')"
    assert reader.rows(writable) == []
    for statement in (
        "select * from statements",
        "select * from finhealth_internal.int_amounts",
        "call refresh_statistics()",
        "call deactivate_model('nbb_2011')",
    ):
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            reader.rows(statement)
    modeller = user("modeller")
    modeller.cli("validate", "nbb_2011", "--strict", status=1)
    assert reader.value("select validated_by from validation_runs") == modeller.value("select session_user")
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        modeller.rows("insert into validation_runs (model, validated_by) values ('nbb_2011', 'someone else')")
    # As after an upgrade, until `db roles` is run again.
    any_db.rows("revoke all on validation_runs from finhealth_modeller")
    assert "not on record" in modeller.cli("validate", "nbb_2011", "--strict", status=1).stderr
    assert "nbb_2011" in modeller.cli("models", "activate", "nbb_2011").stdout
    modeller.rows("call deactivate_model('nbb_2011')")
    assert reader.rows("select * from scores") == []

"""The migrations give the declared schema."""

import sqlalchemy as sa

from finhealth_db.database.install import migration_connection
from finhealth_db.database.target import Database
from finhealth_db.schema.items import ITEMS
from finhealth_db.schema.tables import metadata

# From the catalogue itself, since Alembic's own comparison skips check constraints and computed columns.
DESCRIBE = """
    with tables as (select oid, relname from pg_class where relnamespace = %s::regnamespace and relkind = 'r' and relname <> 'alembic_version')
    select concat_ws(' ', relname, attname, format_type(atttypid, atttypmod), attnotnull, attidentity, attgenerated,
        pg_get_expr(adbin, adrelid), col_description(attrelid, attnum))
    from tables join pg_attribute on attrelid = tables.oid left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
    where attnum > 0 and not attisdropped
    union all select concat_ws(' ', relname, conname, pg_get_constraintdef(pg_constraint.oid)) from tables join pg_constraint on conrelid = tables.oid and contype <> 't'
    union all select pg_get_indexdef(indexrelid) from tables join pg_index on indrelid = tables.oid
    union all select concat_ws(' ', relname, obj_description(oid)) from tables
"""


def test_the_migrations_give_the_declared_schema(empty_db):
    empty_db.cli("db", "migrate")
    with migration_connection(Database(empty_db.url, "declared")) as connection:
        metadata.create_all(connection)
        assert set(sa.inspect(connection).get_table_names()) == set(metadata.tables)
    migrated, declared = (
        {
            line.replace(f"ON {schema}.", "ON ").replace(f"REFERENCES {schema}.", "REFERENCES ")
            for line in empty_db.column(DESCRIBE, schema)
        }
        for schema in ("finhealth", "declared")
    )
    assert migrated == declared


def test_dbt_and_the_loader_agree_on_what_a_blank_item_means(db):
    db.rows(
        "insert into companies (company_id) values ('whole'), ('partial');"
        "insert into filings (company_id, closing_date) select company_id, '2020-12-31' from companies;"
        "insert into statements (filing_id, is_complete) select filing_id, company_id = 'whole' from filings"
    )
    partial, whole = db.rows("select * from int_items order by company_id")
    meaning = {(None, 0): "zero", (0, 0): "minor", (None, None): "unstated"}
    assert {name: meaning[partial[name], whole[name]] for name in ITEMS if name in whole} == {
        name: item.blank for name, item in ITEMS.items() if item.blank != "supplement"
    }


def test_a_newer_schema_is_refused_untouched(any_db):
    any_db.rows("update alembic_version set version_num = '9999'; delete from installed_parts")
    assert "Upgrade finhealth-db" in any_db.cli("build", status=1).stderr
    assert "Upgrade finhealth-db" in any_db.findings()["migrations"]
    assert any_db.rows("select * from installed_parts") == []

"""Runs the migrations on the connection that finhealth passes, or on FINHEALTH_DB for plain alembic, or prints them."""

from typing import Any

from alembic import context

from finhealth_db.database.install import migration_connection
from finhealth_db.database.target import Database
from finhealth_db.schema.tables import metadata


def migrate(**options: Any) -> None:
    context.configure(target_metadata=metadata, **options)
    context.run_migrations()


if context.is_offline_mode():
    migrate(
        dialect_name="postgresql", dialect_opts={"paramstyle": "named"}, transactional_ddl=False, literal_binds=True
    )
elif given := context.config.attributes.get("connection"):
    migrate(connection=given)
else:
    with migration_connection(Database.locate()) as opened:
        migrate(connection=opened)

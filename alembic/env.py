"""Runs the migrations on the connection that finhealth passes, or on FINHEALTH_DB for plain alembic."""

import sqlalchemy as sa
from alembic import context

from finhealth_db.database.install import migration_connection
from finhealth_db.database.target import Database
from finhealth_db.schema.tables import metadata


def migrate(connection: sa.Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata)
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    migrate(given)
else:
    with migration_connection(Database.locate()) as opened:
        migrate(opened)

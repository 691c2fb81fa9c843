"""Gives companies a country."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    comment = "ISO 3166 alpha-2. NULL if no source states it, which counts as Belgium."
    op.add_column("companies", sa.Column("country", sa.Text, comment=comment))
    op.create_check_constraint("country_is_a_code", "companies", "country ~ '^[A-Z]{2}$'")

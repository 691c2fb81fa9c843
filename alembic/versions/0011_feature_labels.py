"""Lets users label their own features, for reasons and reports."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    for table in ("custom_features", "extra_columns"):
        op.add_column(table, sa.Column("label", sa.Text, comment="What reasons and reports call it."))
        op.add_column(table, sa.Column("unit", sa.Text, comment="How they show its values."))
        op.create_check_constraint("label_is_short", table, "length(label) between 1 and 80")
        op.create_check_constraint(
            "unit_is_known", table, "unit in ('number', 'percent', 'amount', 'days', 'years', 'flag')"
        )

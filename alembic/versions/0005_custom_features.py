"""The features that users define by a formula."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "custom_features",
        sa.Column("name", sa.Text, comment="The feature's name."),
        sa.Column("formula", sa.Text, nullable=False, comment="As the user wrote it."),
        sa.Column("postfix", sa.Text, nullable=False, comment="The parsed formula, operands first. dbt compiles this."),
        sa.PrimaryKeyConstraint("name"),
        sa.CheckConstraint("name ~ '^[a-z][a-z0-9_]{0,49}$' and name !~ '^(extra_|intercept$)'", name="name_is_plain"),
        sa.CheckConstraint("postfix ~ '^[-+*/a-z0-9_. ]+$' and length(postfix) <= 4000", name="postfix_is_plain"),
        comment="The features that users define by a formula.",
    )

"""Allows terms for the levels of a category and for special codes, and counts the failures of each class."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

NAME = "[a-z][a-z0-9_]{0,62}"
NUMBER = r"-?[0-9]{1,16}(\.[0-9]{1,20})?(e[-+]?[0-2]?[0-9])?"
LEVEL = r"(\?|([A-Za-z0-9 _./&:<>=-]|[^\x01-\x7f]|%[0-7][0-9A-F])*)"
FACTOR = (
    rf"({NAME}|(unknown|or_zero|rising|falling)\({NAME}\)|ramp\({NAME},{NUMBER},{NUMBER}\)"
    rf"|code\({NAME},{NUMBER}\)|level\({NAME},{LEVEL}(\|{LEVEL})*\))"
)


def upgrade() -> None:
    op.drop_constraint("term_is_well_formed", "coefficients")
    op.create_check_constraint("term_is_well_formed", "coefficients", rf"term ~ '^{FACTOR}(\*{FACTOR})?$'")
    comment = "How many of them failed. If none did, the rates are predicted and not counted."
    op.add_column("model_classes", sa.Column("failures", sa.Integer, comment=comment))

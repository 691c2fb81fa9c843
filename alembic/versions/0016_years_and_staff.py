"""Notes where a filing's closing date came from, and gives the staff in stored XBRL filings its rubric, 1003."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"

FACTS = (
    "dec1 bas:m73 gdr:m1 part:m8 typ:m16 wkr:m1 wrg:m3",
    "dec1 bas:m73 gdr:m1 part:m8 qlt:m3 typ:m16 wkr:m1 wrg:m3",
    "AverageNumberEmployeesPersonnelRegisterTotalFullTimeEquivalents",
)


def upgrade() -> None:
    comment = "If only a year was given: year for 31 December, or other_filing for the date of that year's filing."
    op.add_column("filings", sa.Column("date_source", sa.Text, comment=comment))
    op.create_check_constraint("date_source_is_known", "filings", "date_source in ('year', 'other_filing')")
    for fact in FACTS:
        for ending in ("", " prior year"):
            statement = """
                update other_amounts set amounts = jsonb_build_object(:rubric, amounts -> :fact) || (amounts - :fact)
                where amounts ? :fact
            """
            op.execute(sa.text(statement).bindparams(rubric=f"1003{ending}", fact=fact + ending))

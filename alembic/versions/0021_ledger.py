"""Open items, limits and snapshots in exposures, dated rates, links to companies, and parents."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0021"
down_revision = "0020"

ITEMS_ARE_READABLE = """jsonb_typeof(items) = 'array' and items <> '[]'
and not items @? '$[*] ? (!exists(@.amount ? (@ == 0 || @.abs() >= 1e-9 && @.abs() <= 1e15)))'
and not items @? '$[*].due_date ? (@ != null && (@.datetime("YYYY-MM-DD").type() == "date") is unknown)'"""

# A load of exposures reads the new tables, so whoever could load before must be able to.
GRANT_AS_ON_EXPOSURES = """
do $$
declare
    granted record;
begin
    for granted in
        select privilege_type, case when grantee = 0 then 'public' else grantee::regrole::text end as role
        from pg_class, aclexplode(relacl)
        where oid = 'exposures'::regclass and grantee <> relowner
    loop
        execute 'grant ' || granted.privilege_type || ' on dated_rates, customer_links to ' || granted.role;
    end loop;
end $$
"""


def upgrade() -> None:
    op.add_column(
        "companies", sa.Column("parent_id", sa.Text, comment="The company that owns it. A trigger refuses a cycle.")
    )
    for name, kind, comment in (
        ("customer_id", sa.Text, "Your own number for it. Several have commas between them."),
        ("credit_limit", sa.Double, "The most that you allow it to owe."),
        ("snapshot_on", sa.Date, "The date of the ledger. NULL is read as the as-of date."),
        ("items", JSONB, "The open items behind the exposure, if the file had any. The view open_items has them."),
    ):
        op.add_column("exposures", sa.Column(name, kind, comment=comment))
    op.create_check_constraint("credit_limit_in_range", "exposures", "credit_limit between 0 and 1e15")
    op.create_check_constraint("snapshot_on_in_range", "exposures", "snapshot_on between '1900-01-01' and '2100-12-31'")
    op.create_check_constraint("items_are_readable", "exposures", ITEMS_ARE_READABLE)
    op.create_table(
        "dated_rates",
        sa.Column("currency", sa.Text, comment="The ISO code."),
        sa.Column("rate_date", sa.Date, comment="The first day on which the rate holds."),
        sa.Column("per_euro", sa.Double, nullable=False, comment="Units of the currency for one euro."),
        sa.PrimaryKeyConstraint("currency", "rate_date"),
        sa.CheckConstraint("per_euro between 1e-6 and 1e9", name="per_euro_in_range"),
        comment="The exchange rates that convert exposures and suggested limits.",
    )
    op.create_table(
        "customer_links",
        sa.Column("portfolio", sa.Text, comment="The portfolio's name."),
        sa.Column("debtor_id", sa.Text, comment="The company_id under which exposures has the customer."),
        sa.Column("customer_id", sa.Text, comment="Your own number for it. Later files keep it under debtor_id."),
        sa.Column("company_id", sa.Text, nullable=False, comment="The company that it is."),
        sa.Column(
            "linked_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When it was linked.",
        ),
        sa.Column(
            "linked_by",
            sa.Text,
            nullable=False,
            server_default=sa.text("session_user"),
            comment="The database user who did it.",
        ),
        sa.PrimaryKeyConstraint("portfolio", "debtor_id"),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        comment="Which company a debtor with no accounts is, as `finhealth match` recorded it.",
    )
    op.create_index("customer_links_company_id_idx", "customer_links", ["company_id"])
    op.execute(GRANT_AS_ON_EXPOSURES)

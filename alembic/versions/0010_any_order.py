"""Keeps the source of each detail of a company, so that files can be loaded in any order."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

DETAILS = ("name", "founded_on", "legal_form", "nace", "postal_code")


def upgrade() -> None:
    # A table that a publication covers needs a key before rows can be deleted from it.
    op.create_primary_key("load_changes_pkey", "load_changes", ["change_id"])

    op.alter_column("companies", "registered_on", comment="The snapshot of the register that gave its legal situation.")
    op.alter_column("companies", "described_on", comment="The date of the newest filing or table that described it.")
    for detail in DETAILS:
        comment = f"The date and kind of the source of {detail}. A later one replaces it."
        op.add_column("companies", sa.Column(f"{detail}_source", sa.Text, comment=comment))
    for name, kind, comment in (
        ("listed_on", sa.Date, "The last snapshot of the register that listed it."),
        ("listed_situation", sa.Text, "Its legal situation in that snapshot."),
        ("deleted_on", sa.Date, "The last update of the register that deleted it."),
        ("activities_on", sa.Date, "The last snapshot of the register that gave its activities."),
    ):
        op.add_column("companies", sa.Column(name, kind, comment=comment))
    op.add_column(
        "activities",
        sa.Column(
            "is_registered",
            sa.Boolean,
            nullable=False,
            server_default=sa.text("false"),
            comment="From the register, whose next snapshot replaces it.",
        ),
    )
    _fill_sources()

    op.create_table(
        "register_extracts",
        sa.Column("snapshot_on", sa.Date, primary_key=True, comment="The date of the snapshot."),
        sa.Column("stated", sa.Text, comment="whole or partial, if --register said so."),
        sa.Column(
            "is_whole",
            sa.Boolean,
            nullable=False,
            server_default=sa.text("false"),
            comment="A company that a whole extract lacks has left the register.",
        ),
        sa.CheckConstraint("stated in ('whole', 'partial')", name="stated_is_known"),
        comment="One row for each full extract of the company register.",
    )
    op.create_table(
        "register_backlog",
        sa.Column("entity_number", sa.Text, primary_key=True, comment="The enterprise number."),
        sa.Column("snapshot_on", sa.Date, primary_key=True, comment="The date of the update."),
        sa.Column("part", sa.Text, primary_key=True, comment="The update's file, such as address or activity_delete."),
        sa.Column("row_number", sa.BigInteger, primary_key=True, comment="The row in that file."),
        sa.Column("name", sa.Text, comment="From a file of names."),
        sa.Column("postal_code", sa.Text, comment="From a file of addresses."),
        sa.Column("nace", sa.Text, comment="From a file of activities."),
        sa.Column("nace_version", sa.Text, comment="1.1, 2 or 2.1."),
        sa.Column("is_main", sa.Boolean, comment="A main, not a secondary, activity."),
        sa.Column("preference", sa.Text, comment="The activity's group. The lowest comes first."),
        comment="Rows of the register's updates about numbers that are not in companies. They wait for their company.",
    )


def _fill_sources() -> None:
    """Each detail gets its company's one date. So do the rows in the journal, which an undo brings back."""
    dated = "to_char(greatest(described_on, registered_on), 'YYYY-MM-DD')"
    values = {f"{detail}_source": f"case when {detail} is not null then {dated} end" for detail in DETAILS} | {
        "listed_on": "case when legal_situation is not null then registered_on end",
        "listed_situation": "case when registered_on is not null then legal_situation end",
        "activities_on": "case when nace is not null then registered_on end",
    }
    members = ", ".join(f"'{name}', {value}" for name, value in values.items())
    op.execute(f"""
        alter table companies disable trigger user;
        update companies set ({", ".join(values)}) = ({", ".join(values.values())})
        where described_on is not null or registered_on is not null;
        alter table companies enable trigger user;

        alter table activities disable trigger user;
        update activities set is_registered = true
        where company_id in (select company_id from companies where registered_on is not null);
        alter table activities enable trigger user;

        update load_changes set before = before || case relation
            when 'companies' then (select jsonb_build_object({members}) from jsonb_populate_record(null::companies, before))
            else jsonb_build_object('is_registered', exists (
                select from companies where company_id = before ->> 'company_id' and registered_on is not null
            ))
        end
        where relation in ('companies', 'activities') and before is not null
    """)

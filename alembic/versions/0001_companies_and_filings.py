"""Loads, companies, their filings, events and activities."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "loads",
        sa.Column("load_id", sa.BigInteger, sa.Identity(), comment="Numbers the loads in order."),
        sa.Column(
            "loaded_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When it was loaded.",
        ),
        sa.Column(
            "loaded_by",
            sa.Text,
            nullable=False,
            server_default=sa.text("session_user"),
            comment="The database user who did it.",
        ),
        sa.PrimaryKeyConstraint("load_id"),
        comment="One row for each command that changed something by loading files.",
    )
    op.create_table(
        "load_files",
        sa.Column("load_id", sa.BigInteger, comment="The load."),
        sa.Column("file_number", sa.Integer, comment="The order in which they were read."),
        sa.Column("file", sa.Text, nullable=False, comment="The name of the file."),
        sa.Column("sha256", sa.Text, nullable=False, comment="The hash of the file, once unpacked."),
        sa.Column("kind", sa.Text, nullable=False, comment="What it held: filings, companies, events and so on."),
        sa.Column("rows_read", sa.BigInteger, nullable=False, comment="The rows that were read."),
        sa.Column("rows_stored", sa.BigInteger, nullable=False, comment="Those that were new or changed."),
        sa.PrimaryKeyConstraint("load_id", "file_number"),
        sa.ForeignKeyConstraint(["load_id"], ["loads.load_id"], ondelete="cascade"),
        comment="The files of each load.",
    )
    op.create_table(
        "load_changes",
        sa.Column("change_id", sa.BigInteger, sa.Identity(), nullable=False, comment="The order of the changes."),
        sa.Column(
            "load_id",
            sa.BigInteger,
            nullable=False,
            index=True,
            comment="The load. No foreign key checks it, which would slow every load.",
        ),
        sa.Column("relation", sa.Text, nullable=False, comment="The table."),
        sa.Column("key", JSONB, nullable=False, comment="The row's key."),
        sa.Column("before", JSONB, comment="The row as it was. NULL if the load added it."),
        comment="What each load changed besides adding filings, so that it can be undone.",
    )
    op.create_table(
        "companies",
        sa.Column("company_id", sa.Text, comment="The ten digits of a Belgian enterprise number, or any other text."),
        sa.Column("name", sa.Text, comment="The company's name."),
        sa.Column("founded_on", sa.Date, comment="The date of formation."),
        sa.Column(
            "legal_form",
            sa.Text,
            comment="The form today: public_limited, private_limited, cooperative, association, other.",
        ),
        sa.Column("legal_form_stated", sa.Text, comment="The legal form as its source spelt it."),
        sa.Column("nace", sa.Text, comment="The NACE code of the main activity, as digits."),
        sa.Column("nace_version", sa.Text, comment="1.1, 2 or 2.1. NULL is read as 2."),
        sa.Column("postal_code", sa.Text, comment="The postal code of the registered office."),
        sa.Column(
            "legal_situation", sa.Text, comment="From the company register, such as normal or bankrupt. It has no date."
        ),
        sa.Column("registered_on", sa.Date, comment="The snapshot of the register that last described it."),
        sa.Column("described_on", sa.Date, comment="The date of these details. An older source only fills gaps."),
        sa.Column("extras", JSONB, comment="The other columns of the table that was loaded, by name."),
        sa.PrimaryKeyConstraint("company_id"),
        sa.CheckConstraint("company_id <> ''", name="company_id_is_given"),
        sa.CheckConstraint(
            "jsonb_typeof(extras) = 'object' and not extras @? 'strict $.* ? (@.abs() > 1e+30 || (@ "
            "!= 0 && @.abs() < 1e-30))'",
            name="extras_in_range",
        ),
        sa.CheckConstraint("founded_on between '1000-01-01' and '2100-12-31'", name="founded_on_in_range"),
        sa.CheckConstraint(
            "legal_form in ('public_limited', 'private_limited', 'cooperative', 'association', 'other')",
            name="legal_form_is_known",
        ),
        sa.CheckConstraint("nace ~ '^[0-9]{2,7}$'", name="nace_is_digits"),
        sa.CheckConstraint("nace_version in ('1.1', '2', '2.1')", name="nace_version_is_known"),
        comment="One row for each company.",
    )
    op.create_table(
        "filings",
        sa.Column("filing_id", sa.BigInteger, sa.Identity(), comment="A stable key. A correction has its own."),
        sa.Column(
            "company_id",
            sa.Text,
            nullable=False,
            comment="The ten digits of a Belgian enterprise number, or any other text.",
        ),
        sa.Column("closing_date", sa.Date, nullable=False, comment="The last day of the financial year."),
        sa.Column(
            "fiscal_year",
            sa.Integer,
            sa.Computed("extract(year from closing_date)", persisted=True),
            nullable=False,
            index=True,
            comment="The year of the closing date.",
        ),
        sa.Column(
            "is_current",
            sa.Boolean,
            nullable=False,
            server_default=sa.text("true"),
            comment="Whether the views show this filing. Kept by a trigger.",
        ),
        sa.Column("start_date", sa.Date, comment="The first day of the financial year."),
        sa.Column(
            "format",
            sa.Text,
            comment="full, abbreviated, micro, association, consolidated, other. NULL is read as abbreviated.",
        ),
        sa.Column(
            "currency",
            sa.Text,
            nullable=False,
            server_default=sa.text("'EUR'"),
            comment="The ISO code of the amounts' currency.",
        ),
        sa.Column(
            "legal_form",
            sa.Text,
            comment="The form on the filing: public_limited, private_limited, cooperative, association, other.",
        ),
        sa.Column("legal_form_stated", sa.Text, comment="The legal form as its source spelt it."),
        sa.Column("form_code", sa.Text, comment="The National Bank's code of the form, such as m02 or m87."),
        sa.Column(
            "version",
            sa.Integer,
            nullable=False,
            comment="1, 2, ... in order of arrival for one closing date. Set by a trigger.",
        ),
        sa.Column(
            "is_correction",
            sa.Boolean,
            nullable=False,
            server_default=sa.text("false"),
            comment="A correction replaces the original.",
        ),
        sa.Column("reference", sa.Text, comment="The deposit's number. Of two corrections, the higher one counts."),
        sa.Column("filed_on", sa.Date, comment="The date of the deposit."),
        sa.Column(
            "source_unit",
            sa.Integer,
            nullable=False,
            server_default=sa.text("1"),
            comment="1000 if the source was in thousands. For information.",
        ),
        sa.Column("load_id", sa.BigInteger, index=True, comment="The load that stored it."),
        sa.PrimaryKeyConstraint("filing_id"),
        sa.CheckConstraint("closing_date between '1900-01-01' and '2100-12-31'", name="closing_date_in_range"),
        sa.CheckConstraint("currency ~ '^[A-Z]{3}$'", name="currency_is_a_code"),
        sa.CheckConstraint("filed_on between '1900-01-01' and '2100-12-31'", name="filed_on_in_range"),
        sa.CheckConstraint(
            "format in ('full', 'abbreviated', 'micro', 'association', 'consolidated', 'other')", name="format_is_known"
        ),
        sa.CheckConstraint(
            "legal_form in ('public_limited', 'private_limited', 'cooperative', 'association', 'other')",
            name="legal_form_is_known",
        ),
        sa.CheckConstraint("start_date between '1000-01-01' and '2100-12-31'", name="start_date_in_range"),
        sa.CheckConstraint("start_date <= closing_date", name="start_is_before_close"),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        sa.ForeignKeyConstraint(["load_id"], ["loads.load_id"]),
        sa.UniqueConstraint("company_id", "closing_date", "version"),
        comment="One row for each set of annual accounts, including those that a later one replaced.",
    )
    op.create_table(
        "filing_extras",
        sa.Column("company_id", sa.Text, comment="The ten digits of a Belgian enterprise number, or any other text."),
        sa.Column("closing_date", sa.Date, comment="The last day of the financial year."),
        sa.Column("failed", sa.Boolean, comment="A ready label: whether the company failed after these accounts."),
        sa.Column("auditor_remark", sa.Boolean, comment="Whether the auditor made a critical comment."),
        sa.Column(
            "group_loans", sa.Double, comment="Loans from the group and from shareholders, included in the debts."
        ),
        sa.Column("market_value_of_equity", sa.Double, comment="Market value of the shares."),
        sa.Column("extras", JSONB, comment="The other columns of the table that was loaded, by name."),
        sa.PrimaryKeyConstraint("company_id", "closing_date"),
        sa.CheckConstraint(
            "jsonb_typeof(extras) = 'object' and not extras @? 'strict $.* ? (@.abs() > 1e+30 || (@ "
            "!= 0 && @.abs() < 1e-30))'",
            name="extras_in_range",
        ),
        sa.CheckConstraint("group_loans = 0 or abs(group_loans) between 1e-09 and 1e+15", name="group_loans_in_range"),
        sa.CheckConstraint(
            "market_value_of_equity = 0 or abs(market_value_of_equity) between 1e-09 and 1e+15",
            name="market_value_of_equity_in_range",
        ),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        comment="What users add to a company's year. It outlasts a correction of the accounts.",
    )
    op.create_table(
        "extra_columns",
        sa.Column("name", sa.Text, comment="The key in extras. The feature is extra_ and this name."),
        sa.PrimaryKeyConstraint("name"),
        sa.CheckConstraint("name ~ '^[a-z0-9_]{1,50}$'", name="name_is_plain"),
        comment="The numeric extra columns. Each becomes a feature at the next build.",
    )
    op.create_table(
        "legal_events",
        sa.Column("company_id", sa.Text, comment="The ten digits of a Belgian enterprise number, or any other text."),
        sa.Column("event_date", sa.Date, comment="The day on which it happened."),
        sa.Column("event", sa.Text, comment="Such as bankruptcy or dissolution. A failed_on column gives failure."),
        sa.PrimaryKeyConstraint("company_id", "event_date", "event"),
        sa.CheckConstraint("event_date between '1900-01-01' and '2100-12-31'", name="event_date_in_range"),
        sa.CheckConstraint("event ~ '^[a-z0-9_]+$'", name="event_is_plain"),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        comment="Bankruptcies and other events in a company's life.",
    )
    op.create_table(
        "activities",
        sa.Column("company_id", sa.Text, comment="The ten digits of a Belgian enterprise number, or any other text."),
        sa.Column("nace", sa.Text, comment="The NACE code, as digits."),
        sa.Column("nace_version", sa.Text, server_default=sa.text("'2'"), comment="1.1, 2 or 2.1."),
        sa.Column("is_main", sa.Boolean, nullable=False, comment="A main, not a secondary, activity."),
        sa.PrimaryKeyConstraint("company_id", "nace", "nace_version"),
        sa.CheckConstraint("nace ~ '^[0-9]{2,7}$'", name="nace_is_digits"),
        sa.CheckConstraint("nace_version in ('1.1', '2', '2.1')", name="nace_version_is_known"),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        comment="Every activity of a company. The first main one of the newest version is also its nace in companies.",
    )

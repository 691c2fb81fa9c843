"""The tables that tell a command what was loaded, what is installed, what is built and what is stale."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

from finhealth_db.schema.columns import key, metadata, optional, required, serial, when_and_who

loads = sa.Table(
    "loads",
    metadata,
    serial("load_id", "Numbers the loads in order."),
    *when_and_who("loaded"),
    comment="One row for each load that changed something, or confirmed it from new files.",
)

load_files = sa.Table(
    "load_files",
    metadata,
    key("load_id", sa.BigInteger, "The load.", sa.ForeignKey("loads.load_id", ondelete="cascade")),
    key("file_number", sa.Integer, "The order in which they were read."),
    required("file", sa.Text, "The name of the file."),
    required("sha256", sa.Text, "The hash of the file, once unpacked."),
    required("kind", sa.Text, "What it held: filings, companies, events and so on."),
    required("rows_read", sa.BigInteger, "The rows that were read."),
    required("rows_stored", sa.BigInteger, "Those that were new or changed."),
    comment="The files of each load.",
)

load_changes = sa.Table(
    "load_changes",
    metadata,
    serial("change_id", "The order of the changes."),
    required("load_id", sa.BigInteger, "The load. No foreign key checks it, which would slow every load.", index=True),
    required("relation", sa.Text, "The table."),
    required("key", JSONB, "The row's key."),
    optional("before", JSONB, "The old values of what it changed or deleted. NULL if the load added the row."),
    optional("stated", JSONB, "What the load says of a row that was stored before it. NULL for a change."),
    comment="What each load changed besides adding filings, and what it stated again, so that loads can be undone.",
)

arrivals = sa.Table(
    "arrivals",
    metadata,
    serial("arrival_id", "A key with no meaning."),
    required("arrived_at", sa.DateTime(timezone=True), "When its transaction ended.", default="now()"),
    optional("filing_ids", ARRAY(sa.BigInteger), "The filings of one statement."),
    optional("company_id", sa.Text, "The company of an event, or of a new legal situation."),
    optional("event_date", sa.Date, "The date of that event."),
    optional("event", sa.Text, "That event. NULL for a legal situation."),
    comment="When plain SQL stored filings, events and legal situations, so that they are news as a load's are.",
)

settings = sa.Table(
    "settings",
    metadata,
    key("name", sa.Text, "The dbt variable, without its finhealth_ prefix."),
    required("value", sa.Text, "Used by every build that does not set the variable."),
    comment="Settings that differ from their defaults.",
)

installed_parts = sa.Table(
    "installed_parts",
    metadata,
    key("part", sa.Text, "routines, views, or the inputs of the views."),
    required("digest", sa.Text, "A hash of all that the part was made from."),
    comment="Lets a command skip an installation or a build that would change nothing.",
)

year_changes = sa.Table(
    "year_changes",
    metadata,
    serial("change_id", "A key with no meaning."),
    required("fiscal_year", sa.Integer, "The year whose filings changed.", index=True),
    comment="One row for each statement that changed a year. Rows are only added, so writers never wait.",
)

stored_relations = sa.Table(
    "stored_relations",
    metadata,
    key("relation", sa.Text, "The dbt model."),
    required("step", sa.Integer, "Relations are refreshed in this order."),
    required("by_year", sa.Boolean, "Each fiscal year can be refreshed alone."),
    required("by_model", sa.Boolean, "So can each version of a model."),
    required("digest", sa.Text, "A hash of its SQL and of the SQL that it reads."),
    required("reads", ARRAY(sa.Text), "The stored relations and tables that it is computed from.", default="'{}'"),
    required("follows_models", sa.Boolean, "Any change to an active model makes it stale.", default="false"),
    required("keeps_history", sa.Boolean, "Its changes are added to score_history.", default="false"),
    required("by_company", sa.Boolean, "Each company can be refreshed alone.", default="false"),
    required(
        "follows_labels", sa.Boolean, "A new as-of date or definition of failure makes it stale.", default="false"
    ),
    required("looks_back", sa.Boolean, "Each year is also computed from the year before.", default="false"),
    required("is_mart", sa.Boolean, "The setting marts has it stored.", default="false"),
    optional("waits_for", sa.Text, "No longer used."),
    optional("needed_by", sa.Text, "No longer used."),
    optional("refreshed_at", sa.DateTime(timezone=True), "When its last refresh began."),
    comment="The dbt models whose rows are stored. Written by dbt.",
)

stored_years = sa.Table(
    "stored_years",
    metadata,
    key("relation", sa.Text, "The dbt model.", sa.ForeignKey("stored_relations.relation", ondelete="cascade")),
    key("fiscal_year", sa.Integer, "The year."),
    key("model", sa.Text, "The model, or empty."),
    key("model_version", sa.Integer, "Its version, or 0."),
    required(
        "stamp", sa.Text, "The year's count in year_changes, and a hash of the coefficients, at the last refresh."
    ),
    comment="How fresh each year of each stored relation is.",
)

stale_companies = sa.Table(
    "stale_companies",
    metadata,
    serial("change_id", "A key with no meaning."),
    required("relation", sa.Text, "The table that changed, or the dbt model that reads it."),
    optional("company_id", sa.Text, "The company. NULL stands for all."),
    comment="The companies whose stored rows the next refresh must compute. Writers only add rows.",
)

deferred_parts = sa.Table(
    "deferred_parts",
    metadata,
    key("relation", sa.Text, "The dbt model.", sa.ForeignKey("stored_relations.relation", ondelete="cascade")),
    key("fiscal_year", sa.Integer, "The year, or 0 for all."),
    key("model", sa.Text, "The model, or empty."),
    key("model_version", sa.Integer, "Its version, or 0."),
    comment="The statistics that version 0.1 put off. A build empties it.",
)

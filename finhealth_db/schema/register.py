"""What is kept of the company register's extracts, so that they can be loaded in any order."""

import sqlalchemy as sa

from finhealth_db.schema.columns import key, metadata, one_of, optional, required

register_extracts = sa.Table(
    "register_extracts",
    metadata,
    key("snapshot_on", sa.Date, "The date of the snapshot."),
    optional("stated", sa.Text, "whole or partial, if --register said so."),
    required("is_whole", sa.Boolean, "A company that a whole extract lacks has left the register.", default="false"),
    one_of("stated", ("whole", "partial")),
    comment="One row for each full extract of the company register.",
)

register_backlog = sa.Table(
    "register_backlog",
    metadata,
    key("entity_number", sa.Text, "The enterprise number."),
    key("snapshot_on", sa.Date, "The date of the update."),
    key("part", sa.Text, "The update's file, such as address or activity_delete."),
    key("row_number", sa.BigInteger, "The row in that file."),
    optional("name", sa.Text, "From a file of names."),
    optional("postal_code", sa.Text, "From a file of addresses."),
    optional("nace", sa.Text, "From a file of activities."),
    optional("nace_version", sa.Text, "1.1, 2 or 2.1."),
    optional("is_main", sa.Boolean, "A main, not a secondary, activity."),
    optional("preference", sa.Text, "The activity's group. The lowest comes first."),
    comment="Rows of the register's updates about numbers that are not in companies. They wait for their company.",
)

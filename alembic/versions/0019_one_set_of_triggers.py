"""Drops the second set of triggers that noted changes, and the routines that put off statistics."""

from alembic import op

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    op.execute("drop function if exists note_changed_companies cascade")
    op.execute("""
        drop routine if exists
            wait_for_writers, is_needed, defer_relation, store_deferred_parts, refresh_for_scores, refresh_rows
    """)
    # Until the new triggers are installed, no company is noted. So the next refresh computes everything.
    op.execute("delete from stored_years")
    for column in ("waits_for", "needed_by"):
        op.alter_column("stored_relations", column, comment="No longer used.")
    op.alter_column("stale_companies", "relation", comment="The table that changed, or the dbt model that reads it.")
    op.create_table_comment("deferred_parts", "The statistics that version 0.1 put off. A build empties it.")

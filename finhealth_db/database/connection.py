"""A connection whose settings last for one command, and reach nobody else.

It is in autocommit mode. Behind a pooler in transaction mode, the next statement might then go to another server
process, and ours to another client. So there the whole command is one transaction, with `set local`.
"""

from typing import Any

import psycopg
from psycopg import sql

from finhealth_db.errors import FinhealthError


class Connection(psycopg.Connection[tuple[Any, ...]]):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.is_pooled = False
        self._local_settings: dict[str, sql.Composed] = {}

    def keep_to_one_transaction(self) -> None:
        self.is_pooled = True
        # A prepared statement would outlive the transaction.
        self.prepare_threshold = None
        self.execute("begin isolation level read committed")

    def set(self, name: str, *values: str) -> None:
        """Use this instead of SET. With no value, it brings back the default."""
        scope = sql.SQL("local" if self.is_pooled else "session")
        listed = sql.SQL(", ").join(map(sql.Literal, values)) if values else sql.SQL("default")
        statement = sql.SQL("set {} {} to {}").format(scope, sql.SQL(name), listed)
        self.execute(statement)
        if self.is_pooled:
            self._local_settings[name] = statement

    def commit(self) -> None:
        """If a pooled command wrote nothing, a rollback does as well, and also undoes a SET in the user's own SQL."""
        if self.is_pooled and self.info.transaction_status == psycopg.pq.TransactionStatus.INTRANS:
            if self.execute("select pg_current_xact_id_if_assigned()").fetchone() == (None,):
                self.rollback()
                return
            self.execute("set constraints all immediate; discard temp")
        super().commit()

    def begin_again(self, isolation: str = "read committed") -> None:
        """Ends the transaction of a pooled command, and starts another with the same settings."""
        if self.is_pooled:
            self.commit()
            self.execute(f"begin isolation level {isolation}")
            self.execute(sql.SQL("; ").join(self._local_settings.values()))

    def require_session(self) -> None:
        if self.is_pooled:
            raise FinhealthError(
                "This command has work to do that needs a session, such as a load, a build or a refresh, and the database is"
                " behind a pooler in transaction mode. Nothing was changed."
                " Give --db the server's own port, or a pool in session mode."
            )

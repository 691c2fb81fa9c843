"""What `db status` reports."""

from collections.abc import Callable

from finhealth_db.database.embedded import HOST, EmbeddedServer
from finhealth_db.database.install import revision
from finhealth_db.database.rows import Rows
from finhealth_db.database.target import Database, server_version, value

_COLUMNS = ["state", "folder", "host", "port", "database", "postgresql", "schema", "revision", "filings"]


def status(server: EmbeddedServer | None, locate: Callable[[], Database]) -> Rows:
    facts: dict[str, object] = {"state": "running", "folder": server and str(server.folder)}
    if server and not server.exists():
        facts["state"] = "not created"
    elif server and not server.is_running():
        facts |= {"state": "stopped", "host": HOST, "port": server.login().port}
    else:
        database = locate()
        with database.open() as connection:
            info, installed = connection.info, revision(connection, database)
            facts |= {"host": info.host, "port": info.port, "database": info.dbname, "schema": database.schema}
            facts |= {"postgresql": server_version(connection), "revision": installed}
            if installed:
                facts["filings"] = value(connection, "select count(*) from filings where is_current")
    return Rows(_COLUMNS, [tuple(map(facts.get, _COLUMNS))])

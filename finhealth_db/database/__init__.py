"""Finding, starting, installing, building and querying the database."""

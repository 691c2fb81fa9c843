"""The declared schema. The migrations in alembic/ must give exactly this, and a test checks it."""

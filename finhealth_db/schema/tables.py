"""Every declared table, in one metadata."""

from finhealth_db.schema import accounts, history, ledger, policy, register, registry, upkeep  # noqa: F401
from finhealth_db.schema.columns import metadata

__all__ = ["metadata"]

"""Company failure models, scored from annual accounts inside PostgreSQL.

`__version__` and the names in `__all__` are the whole public API. Every other module may change.
"""

from typing import TYPE_CHECKING, Any

from finhealth_db.errors import FinhealthError
from finhealth_db.version import __version__ as __version__

if TYPE_CHECKING:
    from finhealth_db.api import Client, connect, synth

__all__ = ["Client", "FinhealthError", "connect", "synth"]


def __getattr__(name: str) -> Any:
    """Imports the API on first use, so that the command line starts without pandas."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from finhealth_db import api

    return getattr(api, name)

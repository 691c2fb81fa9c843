"""The one exception that users are meant to see."""


class FinhealthError(Exception):
    """Refused input or a failed check. The message names the place and the cure."""

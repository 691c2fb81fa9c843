"""The one exception that users are meant to see."""

from collections.abc import Iterable


class FinhealthError(Exception):
    """Refused input or a failed check. The message names the place and the cure."""


def refuse_all(problems: Iterable[str | None]) -> None:
    """Raises one error that lists them all, so that the user can mend them in one go."""
    if found := list(dict.fromkeys(filter(None, problems))):
        raise FinhealthError(
            found[0] if len(found) == 1 else "\n- ".join([f"There are {len(found)} problems:", *found])
        )

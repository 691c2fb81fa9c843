"""Groups the commands in --help by what a user wants to do."""

from typing import Any

from typer.core import TyperGroup

TASKS = {
    "Start here": ["score", "fetch", "demo"],
    "Load accounts": ["load", "loads", "remove", "synth"],
    "Watch companies": ["find", "watchlist", "portfolio", "changes"],
    "Manage credit": ["match", "provision", "limits", "override"],
    "Read the results": ["explain", "report", "history", "sql"],
    "Fit and manage models": ["features", "explore", "fit", "validate", "calibrate", "models"],
    "Look after the database": ["build", "doctor", "db", "export"],
}


class ByTask(TyperGroup):
    """Typer by itself lists every command that has subcommands after all those that have none."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        placed = {}
        for task, names in TASKS.items():
            for name in names:
                placed[name] = self.commands[name]
                placed[name].rich_help_panel = task  # type: ignore[attr-defined]
        self.commands = placed | dict(self.commands)

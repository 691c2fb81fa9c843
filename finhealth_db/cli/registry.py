"""The commands of the model registry and of features."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from finhealth_db.cli.options import Common, Reason, Table, group, with_common
from finhealth_db.progress import log

models_app = group("models", "List, choose, activate, export and import models.")
features_app = group("features", "List features, and add your own.")
Model = Annotated[str, typer.Argument(help="NAME, or NAME@VERSION.")]


@models_app.command("list")
@with_common
def list_models(common: Common) -> None:
    """List every version of every model."""
    from finhealth_db.registry import models

    with common.session(views=True) as (connection, _):
        common.show(models.list_models(connection))


@models_app.command()
@with_common
def show(common: Common, model: Model, table: Table = None) -> None:
    """Show a model's terms, classes, sample, metrics and history."""
    from finhealth_db.registry import describe, models

    with common.session(views=True) as (connection, _):
        common.show_tables(describe.show(connection, models.find(connection, model)), table)


@models_app.command()
@with_common
def use(
    common: Common,
    names: Annotated[
        list[str] | None, typer.Argument(help="In order of preference. With none, it shows those in use.")
    ] = None,
    reason: Reason = None,
) -> None:
    """Choose the models behind the marts, reasons and reports. Each filing takes the first that scores it."""
    from finhealth_db.registry import primary

    with common.session(views=not names) as (connection, database):
        common.show(primary.use(connection, database, names or (), reason))


@models_app.command()
@with_common
def activate(
    common: Common,
    names: Annotated[list[str], typer.Argument(help="NAME for its newest version, or NAME@VERSION.")],
    reason: Reason = None,
) -> None:
    """Score with these models, all from the same moment."""
    from finhealth_db.registry import models

    with common.session() as (connection, database):
        common.show(models.activate(connection, database, names, reason))


@models_app.command()
@with_common
def deactivate(
    common: Common, names: Annotated[list[str], typer.Argument(help="The models' names.")], reason: Reason = None
) -> None:
    """Take models out of the view scores. They stay stored."""
    from finhealth_db.registry import models

    with common.session() as (connection, database):
        common.show(models.deactivate(connection, database, names, reason))


@models_app.command()
@with_common
def rollback(
    common: Common, name: Annotated[str, typer.Argument(help="The model's name.")], reason: Reason = None
) -> None:
    """Go back to the version that was active before."""
    from finhealth_db.registry import models

    with common.session() as (connection, database):
        common.show(models.rollback(connection, database, name, reason))


@models_app.command()
@with_common
def export(
    common: Common, model: Model, out: Annotated[Path | None, typer.Option(help="Instead of standard output.")] = None
) -> None:
    """Write a version, with its formulas, as JSON."""
    from finhealth_db.registry import files

    with common.session() as (connection, _):
        text = files.export(connection, model)
    if out:
        out.write_text(text, encoding="utf-8")
    else:
        sys.stdout.write(text)


@models_app.command("import")
@with_common
def import_model(
    common: Common,
    file: Annotated[Path, typer.Argument(help="A file from `models export`.")],
    name: Annotated[str | None, typer.Option(help="Store it under another name.")] = None,
    activate: Annotated[bool, typer.Option("--activate", help="Score with it at once.")] = False,
    reason: Reason = None,
) -> None:
    """Store an exported model as a new version."""
    from finhealth_db.registry import files

    with common.session(views=True) as (connection, database):
        common.show(files.import_file(connection, database, file, name, activate=activate, reason=reason))


@features_app.command("list")
@with_common
def list_features(
    common: Common,
    amounts: Annotated[bool, typer.Option("--amounts", help="List the amounts that formulas may use.")] = False,
) -> None:
    """List the features that a fit can use."""
    from finhealth_db.registry.features import list_features

    with common.session() as (connection, database):
        common.show(list_features(connection, database, amounts))


@features_app.command(context_settings={"ignore_unknown_options": True})
@with_common
def add(
    common: Common,
    definitions: Annotated[
        list[str],
        typer.Argument(metavar="NAME FORMULA...", help="Such as: receivable_days '365 * receivables / revenue'"),
    ],
) -> None:
    """Add your own ratios, as arithmetic over items and features."""
    from finhealth_db.registry.features import add_features

    if len(definitions) % 2:
        raise typer.BadParameter("Give a name and a formula, with the formula in quotes.")
    with common.session() as (connection, database):
        common.show(add_features(connection, database, dict(zip(definitions[::2], definitions[1::2], strict=True))))


@features_app.command()
@with_common
def label(
    common: Common,
    name: Annotated[str, typer.Argument(help="A formula of yours, or an extra column.")],
    label: Annotated[str, typer.Argument(help="Such as 'Days of receivables'. An empty one brings back the name.")],
    unit: Annotated[
        Literal["number", "percent", "amount", "days", "years", "flag"] | None,
        typer.Option(help="How to show its values."),
    ] = None,
) -> None:
    """Say what reasons and reports call one of your own features."""
    from finhealth_db.registry.features import label_feature

    with common.session() as (connection, database):
        common.show(label_feature(connection, database, name, label, unit))


@features_app.command()
@with_common
def remove(common: Common, name: Annotated[str, typer.Argument(help="The feature's name.")]) -> None:
    """Remove a formula that no model uses. Its column stays in the view, as NULL."""
    from finhealth_db.registry.features import remove_feature

    with common.session() as (connection, database):
        remove_feature(connection, database, name)
    log.info("There is no formula %s now.", name)

"""The commands that explore, fit, validate and calibrate."""

from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from finhealth_db.cli.options import Common, Reason, Table, app, pairs, with_common, year_range
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log

if TYPE_CHECKING:
    from finhealth_db.evaluation.labelling import Outcome
    from finhealth_db.evaluation.sample import Split
    from finhealth_db.evaluation.weighting import Weighting

Features = Annotated[list[str] | None, typer.Option(metavar="A,B,C", help="Features. In a fit, a*b is an interaction.")]
SplitColumn = Annotated[
    str | None, typer.Option("--split", metavar="COLUMN", help="An extra column that says train or test.")
]

Classes = Annotated[
    list[str] | None,
    typer.Option(metavar="P1,P2,...", help="A master scale: the upper probability of each class but the last."),
]
FailedWithin = Annotated[
    int | None,
    typer.Option(metavar="DAYS", help="The period that your column failed covers. It gives an annual probability."),
]


@dataclass
class Label:
    label: Annotated[
        Literal["failed", "horizon", "last-account", "given", "occurrence", "entry"] | None,
        typer.Option(help="The model's own by default, else failed: the given one, else by horizon."),
    ] = None
    horizon: Annotated[
        int | None, typer.Option(min=1, metavar="DAYS", help="Instead of the model's own, or the setting (1095).")
    ] = None
    as_of: Annotated[
        str | None,
        typer.Option(
            metavar="DATE", help="The events are complete up to this date. The model's own by default, else today."
        ),
    ] = None

    def outcome(self, failed_within: int | None = None) -> "Outcome":
        from finhealth_db.evaluation.labelling import Outcome

        return Outcome(self.label, self.horizon, self.as_of, failed_within)


@dataclass
class Training:
    train: Annotated[str | None, typer.Option(metavar="A:B", help="The fiscal years to learn from.")] = None
    split: SplitColumn = None

    def parts(self, test: str | None = None) -> "Split":
        from finhealth_db.evaluation.sample import Split

        return Split(
            year_range(self.train, "--train") if self.train else None,
            year_range(test, "--test") if test else None,
            self.split,
        )


@dataclass
class Sampling:
    weights: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="An extra column of sampling weights. none ignores a model's own."),
    ] = None
    base_rate: Annotated[
        str | None,
        typer.Option(
            metavar="P", help="The population's failure rate, for a sample that is rich in failures, or that has none."
        ),
    ] = None

    def weighting(self) -> "Weighting":
        from finhealth_db.evaluation.weighting import Weighting

        return Weighting(self.weights, _number(self.base_rate, "--base-rate") if self.base_rate else None)


def _number(given: str, flag: str) -> float:
    try:
        return float(Decimal(given.removesuffix("%")) / (100 if given.endswith("%") else 1))
    except (ArithmeticError, ValueError):
        raise typer.BadParameter(f"{given!r} is not a number.", param_hint=flag) from None


def _special(given: list[str] | None) -> dict[str, list[float]]:
    codes: dict[str, list[float]] = {}
    for pair in _names(given):
        ((name, code),) = pairs([pair], "--special").items()
        codes.setdefault(name, []).append(_number(code, "--special"))
    return codes


def _names(given: list[str] | None) -> list[str]:
    return [name.strip() for text in given or () for name in text.split(",") if name.strip()]


@app.command()
@with_common
def explore(common: Common, label: Label, training: Training, features: Features = None, table: Table = None) -> None:
    """Show how each feature relates to failure."""
    from finhealth_db.evaluation.explore import explore

    split = training.parts()
    with common.session() as (connection, database):
        tables = explore(connection, database, _names(features), label.outcome(), split)
    is_long = len(tables["univariate"].rows) > 8
    on_request = ("bands", "time_to_failure", "correlations") if is_long else ()
    common.show_tables(tables, table, (*on_request, "rank_correlations"))


@app.command()
@with_common
def fit(
    common: Common,
    label: Label,
    training: Training,
    sampling: Sampling,
    name: Annotated[str, typer.Argument(help="The model. A name that exists gets a new version.")],
    features: Features = None,
    like: Annotated[str | None, typer.Option(metavar="MODEL", help="Take this model's terms and population.")] = None,
    drop: Annotated[
        list[str] | None, typer.Option(metavar="FEATURE", help="Leave this feature of the --like model out.")
    ] = None,
    method: Annotated[
        Literal["logit", "probit", "discriminant", "piecewise", "equal-weights"],
        typer.Option(help="How to estimate it."),
    ] = "logit",
    test: Annotated[str | None, typer.Option(metavar="A:B", help="The fiscal years to hold out.")] = None,
    stepwise: Annotated[bool, typer.Option("--stepwise", help="Keep only the significant terms.")] = False,
    segment_by: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN",
            help="One model for each sector, size_class, age_class, format, legal_form or value of an extra column.",
        ),
    ] = None,
    outliers: Annotated[
        Literal["keep", "winsorise", "trim"],
        typer.Option(help="Clip at P1 and P99, or drop rows beyond 3 standard deviations."),
    ] = "keep",
    direction: Annotated[
        list[str] | None,
        typer.Option(metavar="FEATURE=risky|healthy|free", help="What a higher value means. A free shape may turn."),
    ] = None,
    special: Annotated[
        list[str] | None, typer.Option(metavar="FEATURE=VALUE", help="A code such as -999, which gets its own term.")
    ] = None,
    classes: Classes = None,
    walk_forward: Annotated[
        str | None, typer.Option(metavar="A:B", help="Also test each of these years on a fit of what was known before.")
    ] = None,
    no_pairs: Annotated[
        bool, typer.Option("--no-pairs", help="Let a piecewise fit add no products of two features.")
    ] = False,
    activate: Annotated[bool, typer.Option("--activate", help="Score with the new version at once.")] = False,
    failed_within: FailedWithin = None,
    reason: Reason = None,
    table: Table = None,
) -> None:
    """Estimate a model on your own failures, and store it as a new version."""
    if not features and not like:
        raise typer.BadParameter("Give --features a,b,c or --like MODEL.")
    from finhealth_db.cli.verdicts import show_fit
    from finhealth_db.fitting.fit import fit
    from finhealth_db.fitting.plan import Request
    from finhealth_db.registry import describe

    directions = pairs(_names(direction), "--direction")
    request = Request(
        name,
        _names(features),
        like,
        method,
        training.parts(test),
        label.outcome(failed_within),
        stepwise,
        segment_by,
        outliers,
        directions,
        _special(special),
        sampling.weighting(),
        [_number(limit, "--classes") for limit in _names(classes)],
        year_range(walk_forward, "--walk-forward") if walk_forward else None,
        not no_pairs,
        _names(drop),
    )
    with common.session() as (connection, database):
        version = fit(connection, database, request, activate=activate, reason=reason)
        tables = describe.show(connection, version)
    if common.is_for_people and not table:
        show_fit(tables)
    else:
        common.show_tables(tables, table)
    if table != "warnings":
        for (warning,) in tables["warnings"].rows:
            log.warning("%s", warning)
    log.info(
        "\nStored %s. %s `finhealth models use %s` puts it behind the marts, reasons and reports.",
        version,
        "It is active." if activate else f"`finhealth models activate {name}` scores with it.",
        name,
    )


@app.command()
@with_common
def validate(
    common: Common,
    label: Label,
    sampling: Sampling,
    models: Annotated[list[str], typer.Argument(help="NAME or NAME@VERSION. The others are compared with the first.")],
    years: Annotated[
        str | None, typer.Option("--years", "--test", metavar="A:B", help="Only these fiscal years.")
    ] = None,
    split: SplitColumn = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN", help="A summary for each sector, size, age, staff, region, country or own category."
        ),
    ] = None,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help="Add the monitoring lights, and exit with 1 if one is red or none tests the model."
        ),
    ] = False,
    table: Table = None,
) -> None:
    """Measure how well models predict your failures, by year and overall."""
    from finhealth_db.cli.verdicts import show_validation
    from finhealth_db.database.rows import Rows
    from finhealth_db.evaluation.runs import validate
    from finhealth_db.evaluation.validate import Question

    span = year_range(years, "--years") if years else None
    question = Question(label.outcome(), span, split, sampling.weighting(), by, strict)
    with common.session() as (connection, database):
        tables = validate(connection, database, models, question)
    tables.setdefault("monitoring", Rows([], []))
    if strict and (label.label or label.horizon or years or split or sampling != Sampling()):
        log.warning("The lights are of each model's own label and latest year. Only --as-of changes them.")
    if common.is_for_people and not table:
        show_validation(tables)
    else:
        common.show_tables(tables, table)
    failed = [run for run in tables["verdict"].records() if strict and run["verdict"] == "failed"]
    if failed:
        named = "{model}@{model_version}: {grounds}" if len(models) > 1 else "{grounds}"
        raise FinhealthError(" ".join(named.format(**run) for run in failed))


@app.command()
@with_common
def calibrate(
    common: Common,
    label: Label,
    training: Training,
    sampling: Sampling,
    model: Annotated[str, typer.Argument(help="NAME or NAME@VERSION.")],
    activate: Annotated[
        bool | None, typer.Option(help="By default the new version takes over if the old one is active.")
    ] = None,
    classes: Classes = None,
    failed_within: FailedWithin = None,
    reason: Reason = None,
) -> None:
    """Store a version whose probabilities fit your failures. With no failures, --base-rate sets their level."""
    from finhealth_db.fitting.calibrate import calibrate
    from finhealth_db.registry import describe

    split, scale = training.parts(), [_number(limit, "--classes") for limit in _names(classes)]
    with common.session() as (connection, database):
        outcome = label.outcome(failed_within)
        version = calibrate(connection, database, model, outcome, split, activate, sampling.weighting(), scale, reason)
        common.show(describe.calibration(connection, version))

"""Turns what the user asked for into the terms, population and segments of a fit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import Split
from finhealth_db.registry import models
from finhealth_db.registry.features import Catalogue, Feature
from finhealth_db.regression.terms import INTERCEPT, features_of
from finhealth_db.text import plain

METHODS = ("logit", "probit", "discriminant", "piecewise", "equal-weights")
OUTLIERS = ("keep", "winsorise", "trim")


@dataclass(frozen=True)
class Request:
    name: str
    features: Sequence[str] = ()
    like: str | None = None
    method: str = "logit"
    split: Split = field(default_factory=Split)
    outcome: Outcome = field(default_factory=Outcome)
    stepwise: bool = False
    segment_by: str | None = None
    outliers: str = "keep"
    directions: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        models.check_name(self.name)
        for option, given, allowed in (("method", self.method, METHODS), ("outliers", self.outliers, OUTLIERS)):
            if given not in allowed:
                raise FinhealthError(f"--{option} can't be {given!r}. Choose from {', '.join(allowed)}.")
        if not self.features and not self.like:
            raise FinhealthError("Say what to fit: --features a,b,c or --like MODEL.")
        if self.shapes_features and (self.stepwise or self.outliers != "keep"):
            raise FinhealthError(
                f"--method {self.method} flattens outliers by itself, and selects no terms by p-value. Leave out --stepwise and --outliers."
            )

    @property
    def shapes_features(self) -> bool:
        """Whether the method makes its own terms from bare features."""
        return self.method in ("piecewise", "equal-weights")


@dataclass(frozen=True)
class Plan:
    terms: list[str]
    features: dict[str, Feature]
    population: str
    segment_by: str | None
    # 1 where a higher value should be riskier, -1 where healthier: those that the user set, and those that are expected.
    directions: dict[str, int]
    expected: dict[str, int]


def _sign(name: str, given: str) -> int:
    signs = {"+": 1, "risky": 1, "-": -1, "healthy": -1}
    if given not in signs:
        raise FinhealthError(
            f"The direction of {name} can't be {given!r}. Write {name}=risky if a higher value is riskier, else {name}=healthy."
        )
    return signs[given]


def make_plan(connection: Connection, request: Request) -> Plan:
    catalogue = Catalogue(connection)
    terms, population, segment_by = [INTERCEPT], "all", None
    if request.like:
        model = models.document(connection, models.find(connection, request.like))
        terms += [row["term"] for row in model["coefficients"]]
        population, segment_by = model["population"], model.get("segment_by")
        if model["method"] == "piecewise" or request.shapes_features:
            terms = [INTERCEPT, *features_of(terms)]
    for given in request.features:
        factors = [catalogue.find(name).name for name in re.split("[*:]", given)]
        if len(factors) > 2 or (len(factors) == 2 and request.shapes_features):
            raise FinhealthError(
                f"{given}: a term has at most two features, and only one in a piecewise or equal-weights fit. Make the product a feature with `finhealth features add`."
            )
        terms.append("*".join(factors))
    if request.method == "equal-weights":
        # Ooghe's own ratios have a rule for a denominator that is not positive.
        terms = [
            re.sub("^ooghe_(?!logit_)", "ooghe_logit_", term)
            if term in catalogue.features and catalogue.features[term].origin == "published"
            else term
            for term in terms
        ]
    if request.segment_by:
        segment_by = plain(request.segment_by)
        if not value(connection, "select true from int_known_forms where kind = 'segment' and name = %s", segment_by):
            segment_by = "extra_" + segment_by.removeprefix("extra_")
    features = {name: catalogue.features[name] for name in features_of(terms)}
    directions = {catalogue.find(name).name: _sign(name, sign) for name, sign in request.directions.items()}
    if unused := [name for name in directions if name not in features]:
        raise FinhealthError(f"--direction names {unused[0]}, which is not among the features.")
    expected = {name: feature.expected_sign for name, feature in features.items()} | directions
    return Plan(list(dict.fromkeys(terms)), features, population, segment_by, directions, expected)

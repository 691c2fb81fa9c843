"""Turns what the user asked for into the terms, population and segments of a fit."""

import re
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import pandas as pd

from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import Split, Years
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.fitting.classes import check_scale
from finhealth_db.registry import models
from finhealth_db.registry.features import Catalogue, Feature
from finhealth_db.regression.terms import INTERCEPT, codes_in, features_of
from finhealth_db.schema.declared import optional_features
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
    special: Mapping[str, Sequence[float]] = field(default_factory=dict)
    weighting: Weighting = field(default_factory=Weighting)
    classes: Sequence[float] = ()
    walk_forward: Years | None = None
    pairs: bool = True
    drop: Sequence[str] = ()

    def __post_init__(self) -> None:
        models.check_name(self.name)
        for option, given, allowed in (("method", self.method, METHODS), ("outliers", self.outliers, OUTLIERS)):
            if given not in allowed:
                raise FinhealthError(f"--{option} can't be {given!r}. Choose from {', '.join(allowed)}.")
        if not self.features and not self.like:
            raise FinhealthError("Say what to fit: --features a,b,c or --like MODEL.")
        if self.drop and not self.like:
            raise FinhealthError("--drop takes a feature out of the model of --like. Give that too, or leave it out.")
        if self.shapes_features and (self.stepwise or self.outliers != "keep"):
            raise FinhealthError(
                f"--method {self.method} flattens outliers by itself, and selects no terms by p-value. Leave out --stepwise and --outliers."
            )
        if "free" in self.directions.values() and self.method != "piecewise":
            raise FinhealthError(
                "Only a piecewise shape can turn. With --direction FEATURE=free, pass --method piecewise."
            )
        if self.method == "equal-weights" and (self.classes or self.weighting.base_rate):
            raise FinhealthError(
                "--method equal-weights gives no probability. Pass --classes and --base-rate to `finhealth calibrate` afterwards."
            )
        for name, values in self.special.items():
            if not all(value == 0 or 1e-9 <= abs(value) < 1e15 for value in values):
                raise FinhealthError(f"A special value of {name} must be a number below 1e15, such as -999.")
        if self.walk_forward and not 0 <= self.walk_forward[1] - self.walk_forward[0] < 100:
            raise FinhealthError("--walk-forward takes a first and a last year, less than 100 years apart.")
        check_scale(self.classes)

    @property
    def shapes_features(self) -> bool:
        """Whether the method makes its own terms from bare features."""
        return self.method in ("piecewise", "equal-weights")


@dataclass(frozen=True)
class Plan:
    # Those of the numeric features. The terms of levels and codes depend on the training rows.
    terms: list[str]
    features: dict[str, Feature]
    population: str
    segment_by: str | None
    # 1 where a higher value should be riskier, -1 where healthier: those that the user set, and those that are expected.
    directions: dict[str, int]
    expected: dict[str, int]
    codes: dict[str, list[float]]
    # The features of --like whose inputs need not be loaded. One that is constant is left out.
    optional: frozenset[str] = frozenset()

    def without(self, names: Collection[str]) -> "Plan":
        features = {name: feature for name, feature in self.features.items() if name not in names}
        return replace(self, terms=_terms_without(self.terms, names), features=features)

    @property
    def categories(self) -> list[str]:
        return [name for name, feature in self.features.items() if feature.is_category]

    @property
    def numbers(self) -> list[str]:
        return [name for name, feature in self.features.items() if not feature.is_category]

    def measured(self, rows: pd.DataFrame, name: str) -> "pd.Series[Any]":
        """A feature's values, with its codes as unknown."""
        values = rows[name]
        return values.mask(values.isin(self.codes[name])) if name in self.codes else values


def _terms_without(terms: Sequence[str], names: Collection[str]) -> list[str]:
    """A product goes with either of its features."""
    return [term for term in terms if not set(features_of([term])) & set(names)]


def _sign(name: str, given: str) -> int:
    signs = {"+": 1, "risky": 1, "-": -1, "healthy": -1, "free": 0}
    if given not in signs:
        raise FinhealthError(
            f"The direction of {name} can't be {given!r}. Write {name}=risky if a higher value is riskier, "
            f"{name}=healthy if it is healthier, or {name}=free if the risk may turn."
        )
    return signs[given]


def _term(given: str, factors: list[Feature], request: Request) -> str:
    if len(factors) > 2 or (len(factors) == 2 and request.shapes_features):
        raise FinhealthError(
            f"{given}: a term has at most two features, and only one in a piecewise or equal-weights fit. Make the product a feature with `finhealth features add`."
        )
    if len(factors) == 2 and any(factor.is_category for factor in factors):
        raise FinhealthError(
            f"{given}: a category can't be part of a product. --segment-by gives each level its own coefficients."
        )
    return "*".join(factor.name for factor in factors)


def _segment_column(connection: Connection, given: str) -> str:
    name = plain(given)
    is_ours = value(connection, "select true from int_known_forms where kind = 'segment' and name = %s", name)
    return name if is_ours else "extra_" + name.removeprefix("extra_")


@dataclass
class _Draft:
    """What a fit starts from, before the user's own features and codes are added."""

    terms: list[str] = field(default_factory=lambda: [INTERCEPT])
    categories: list[str] = field(default_factory=list)
    codes: dict[str, list[float]] = field(default_factory=dict)
    population: str = "all"
    segment_by: str | None = None


def _draft_like(model: models.Document, request: Request) -> _Draft:
    theirs = [row["term"] for row in model["coefficients"]]
    terms = [term for term in theirs if not re.search(r"\b(level|code)\(", term)]
    if model["method"] == "piecewise" or request.shapes_features:
        terms = features_of(terms)
    return _Draft(
        terms=[INTERCEPT, *terms],
        categories=features_of(theirs, "level"),
        codes=codes_in(theirs),
        population=model["population"],
        segment_by=model.get("segment_by"),
    )


def _drop(draft: _Draft, request: Request) -> None:
    theirs = [*features_of(draft.terms), *draft.categories]
    dropped = set()
    for given in request.drop:
        name = next((each for each in (plain(given), f"extra_{plain(given)}") if each in theirs), None)
        if name is None:
            raise FinhealthError(f"--drop {given}: {request.like} has no such feature. It has {', '.join(theirs)}.")
        dropped.add(name)
    if dropped == set(theirs) and not request.features:
        raise FinhealthError(f"--drop leaves no feature of {request.like}. Keep one, or add some with --features.")
    draft.terms = _terms_without(draft.terms, dropped)
    draft.categories = [name for name in draft.categories if name not in dropped]
    draft.codes = {name: codes for name, codes in draft.codes.items() if name not in dropped}


def _for_equal_weights(term: str, catalogue: Catalogue) -> str:
    """Ooghe's own ratios have a rule for a denominator that is not positive."""
    if term in catalogue.features and catalogue.features[term].origin == "published":
        return re.sub("^ooghe_(?!logit_)", "ooghe_logit_", term)
    return term


def _with_codes(known: Sequence[float], special: Sequence[float]) -> list[float]:
    """A code has the 15 digits that its term will have."""
    rounded = [float(f"{each:.15g}") for each in special]
    return sorted({*known, *rounded})


def _check_options(request: Request, draft: _Draft, found: Mapping[str, Feature], numbers: Container[str]) -> None:
    for option, named in (("direction", request.directions), ("special", request.special)):
        for given in named:
            name = found[given].name
            if name not in numbers:
                raise FinhealthError(f"--{option} names {name}, which is not among the features that are numbers.")
    if request.method == "equal-weights" and (draft.categories or draft.codes):
        raise FinhealthError(
            f"--method equal-weights averages ratios, so it has no place for the levels or codes of "
            f"{', '.join([*draft.categories, *draft.codes])}. Use another method."
        )


def make_plan(connection: Connection, request: Request) -> Plan:
    catalogue = Catalogue(connection)
    draft = _Draft()
    optional: frozenset[str] = frozenset()
    if request.like:
        like = models.find(connection, request.like)
        draft = _draft_like(models.document(connection, like), request)
        _drop(draft, request)
        optional = optional_features().intersection(features_of(draft.terms))

    products = {given: re.split("[*:]", given) for given in request.features}
    found = catalogue.find_all([*chain(*products.values()), *request.directions, *request.special])
    for given, names in products.items():
        factors = [found[name] for name in names]
        term = _term(given, factors, request)
        if factors[0].is_category:
            draft.categories.append(term)
        else:
            draft.terms.append(term)
    if request.method == "equal-weights":
        draft.terms = [_for_equal_weights(term, catalogue) for term in draft.terms]
    for given, special in request.special.items():
        name = found[given].name
        draft.codes[name] = _with_codes(draft.codes.get(name, ()), special)

    numbers = {name: catalogue.features[name] for name in features_of(draft.terms)}
    categories = {name: Feature.category(name) for name in draft.categories}
    directions = {found[name].name: _sign(name, sign) for name, sign in request.directions.items()}
    expected = {name: feature.expected_sign for name, feature in numbers.items()}
    _check_options(request, draft, found, numbers)
    if request.segment_by:
        draft.segment_by = _segment_column(connection, request.segment_by)
    return Plan(
        terms=list(dict.fromkeys(draft.terms)),
        features=numbers | categories,
        population=draft.population,
        segment_by=draft.segment_by,
        directions=directions,
        expected=expected | directions,
        codes=draft.codes,
        optional=optional - {feature.name for feature in found.values()},
    )

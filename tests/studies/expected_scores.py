"""The status, score and class that each paper's model should give to the invented filings. It shares nothing with the product.

nbb_reference and other_reference give one filing's variables. This adds what depends on the other filings of the year
(bounds, medians and deciles), each model's scope, and the papers' coefficients.
"""

import csv
import math
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import nbb_reference as nbb
import numpy as np
import other_reference as other
from invented_filings import HOLDING, SECTORS, SETTINGS

# Vivet (2011), annex 1.
NBB_NAMES = {
    "DEBT2": "short_term_debt_ratio", "DEBT4": "financial_debt_ratio", "DEBT5": "bank_debt_ratio",
    "LOGDEBT1": "log_debt_ratio", "LOGDEBT2": "log_short_term_debt_ratio", "CHARGES": "interest_burden",
    "COVERAGE1": "cash_flow_to_debt", "LIQ3": "net_cash_to_assets", "LIQ4": "cash_to_assets",
    "LOGLIQ1": "log_current_ratio", "LOGLIQ2": "log_quick_ratio", "LOGLIQ5": "log_cash_to_current_assets",
    "OVERDUE": "overdue_tax_ratio", "RETURN3": "gross_operating_return", "RETURN5": "value_added_to_assets",
    "CASHNEG": "has_negative_cash_flow", "CREDPOS": "has_bank_debt", "DISTRIB": "distributes_profit",
    "ALARM1": "equity_below_half_capital", "FORMAT": "is_small_format", "SIZE1": "is_small", "SIZE2": "is_medium",
    "LOGAGE": "log_age",
}  # fmt: skip
DANISH_RATIOS = ("adj_roa", "solvency", "reduced_liquidity", "debt_ratio")
STAFF_BANDS = {1: "1", 10: "2-10", 20: "11-20", 100: "21-100", math.inf: "over_100"}


def _read(name):
    with (Path(__file__).with_name("papers") / name).open(encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


COEFFICIENTS = defaultdict(lambda: defaultdict(dict))
for _model, _segment, _term, _coefficient in _read("coefficients.csv"):
    COEFFICIENTS[_model][_segment][_term] = float(_coefficient)
CUTOFFS = {model: [float(cutoff) for cutoff in cutoffs if cutoff] for model, *cutoffs in _read("cutoffs.csv")}


class Inputs(NamedTuple):
    """A filing's variables, of which those named in `assumed` rest on an assumption."""

    values: dict
    assumed: frozenset = frozenset()


class Expected(NamedTuple):
    status: str
    segment: str | None = None
    score: float | None = None
    probability: float | None = None
    # Two, for a score so near a cut-off that rounding decides.
    classes: frozenset = frozenset([None])


def _named(**conditions):
    return frozenset(name for name, holds in conditions.items() if holds)


def _bounds(year, ratios_by_year, names):
    """The 1st and 99th percentiles of the year, or of the nearest earlier one that has enough filings. Else None."""
    years = [y for y, rows in ratios_by_year.items() if y <= year and len(rows) >= SETTINGS["minimum_population"]]
    if not years:
        return None
    rows = ratios_by_year[max(years)]
    return {name: np.quantile([row[name] for row in rows if row[name] is not None], [0.01, 0.99]) for name in names}


def _is_company(case):
    return case["total"] > 0 and case["form"] in nbb.FULL + nbb.SMALL


def _vivet(cases):
    covered, by_year = [], defaultdict(list)
    for case in cases:
        r = nbb.amounts(case["amounts"], case["full"])
        if not nbb.exclusions(r, case["form"], case["legal_form"], 365):
            covered.append((case, r))
            by_year[case["year"]].append(nbb.ratios(r))
    bounds = {year: _bounds(year, by_year, nbb.BOUNDS) or nbb.BOUNDS for year in by_year}
    for case, r in covered:
        features = nbb.features(r, case["form"], case["age"] or 12, bounds[case["year"]])
        values = {code: features[name] for code, name in NBB_NAMES.items()}
        assumed = _named(LOGAGE=case["age"] is None, ALARM1=values["ALARM1"] is None)
        yield case, Inputs(values | {"ALARM1": values["ALARM1"] or 0}, assumed)


def _ooghe(cases):
    for case in filter(_is_company, cases):
        fractions = other.ooghe_fractions(nbb.amounts(case["amounts"], case["full"]), case["full"])
        undefined = frozenset(f"R{number}" for number, parts in fractions.items() if parts and parts[2] == 0)
        yield case, Inputs(other.variables("sim", case), undefined)


def _ooghe_1982(cases):
    for case in filter(_is_company, cases):
        yield case, Inputs(other.variables("ov82", case))


def _danish_sector(case):
    return case["nace"] and (SECTORS.get(case["nace"]) or "other")


def _lykke(cases):
    covered = [c for c in cases if _is_company(c) and c["nace"] != HOLDING and c["total"] * other.DKK >= 50_000]
    rows = [(case, other.variables("dn", case | {"age": case["age"] or 12})) for case in covered]
    peers, by_year = defaultdict(list), defaultdict(list)
    for case, values in rows:
        peers[case["year"], _danish_sector(case)].append(values["adj_roa"])
    medians = {
        key: np.median(group) for key, group in peers.items() if key[1] and len(group) >= SETTINGS["minimum_peers"]
    }
    for case, values in rows:
        values["median"] = medians.get((case["year"], _danish_sector(case)))
        values["adj_roa"] -= values["median"] or 0
        by_year[case["year"]].append(values)
    bounds = {year: _bounds(year, by_year, DANISH_RATIOS) for year in by_year}
    for case, values in rows:
        limits = bounds[case["year"]] or other.DANISH_BOUNDS
        clipped = {name: np.clip(values[name], *limits[name]) for name in limits if values[name] is not None}
        assumed = _named(
            adj_roa=values["median"] is None,
            solvency=not bounds[case["year"]],
            remark=case["remark"] is None,
            new_company=case["age"] is None,
        )
        yield case, Inputs(values | clipped, assumed)


def _soares(cases):
    for case in filter(_is_company, cases):
        values = other.variables("bdp", case | {"output_gap": case["output_gap"] or 0})
        yield case, Inputs(values, _named(div=case["group_loans"] is None, output_gap=case["output_gap"] is None))


def _altman(model):
    return lambda cases: ((case, Inputs(other.variables(model, case))) for case in cases if case["total"] > 0)


# By the start of a model's name, the first that fits. Each yields the filings in its scope, with their inputs.
STUDIES = {
    "nbb": _vivet, "sim": _ooghe, "linear_m": _ooghe, "logit_m": _ooghe, "ov82": _ooghe_1982, "dn": _lykke, "bdp": _soares,
    "altman_z_": _altman("altman_z_prime"), "altman_z": _altman("altman_z"),
}  # fmt: skip


def _segment(model, case):
    """The set of coefficients that a filing takes. It is "other" where the model has none for it, and None if unknown."""
    if model == "dn_2004_employees":
        staff = math.floor(case["amounts"].get("9087", 0) + 0.5)
        return next(band for most, band in STAFF_BANDS.items() if staff <= most)
    if model == "dn_2004_sector":
        return _danish_sector(case)
    if model.endswith("manufacturing"):
        return case["nace"] and ("" if "10" <= case["nace"][:2] <= "33" else "other")
    return ""


def _logistic(score):
    return 0.5 + 0.5 * math.tanh(score / 2)


def _score(model, case, inputs):
    segment = _segment(model, case)
    if inputs is None or segment == "other":
        return Expected("out_of_scope")
    values = inputs.values | {"intercept": 1}
    terms = [(weight, term.split("*")) for term, weight in COEFFICIENTS[model].get(segment, {}).items()]
    used = {name for _, names in terms for name in names}
    if segment is None or any(values[name] is None for name in used):
        return Expected("missing_input")
    total = float(sum(weight * math.prod(values[name] for name in names) for weight, names in terms))
    return Expected(
        "provisional" if used & inputs.assumed else "scored",
        segment,
        _logistic(total) if model.startswith("logit_m") else total,
        _logistic(total) if model.startswith(("nbb", "dn")) else None,
    )


def _class(model, score, scores_of_the_year):
    if model == "nbb_2011":
        return nbb.health_class(score)
    if model.startswith("dn"):
        return 1 + (_logistic(score) > 0.025)
    if model.startswith("bdp") and len(scores_of_the_year) >= 10:
        return 1 + int(sum(score > np.quantile(scores_of_the_year, np.arange(1, 10) / 10)))
    return 1 + sum(score < cutoff for cutoff in CUTOFFS[model]) if model in CUTOFFS else None


def expected_scores(cases):
    """By model, then by company."""
    inputs = {study: {case["company_id"]: given for case, given in study(cases)} for study in set(STUDIES.values())}
    expected = {}
    for model in COEFFICIENTS:
        study = next(study for start, study in STUDIES.items() if model.startswith(start))
        rows = [(case, _score(model, case, inputs[study].get(case["company_id"]))) for case in cases]
        expected[model] = {}
        for case, row in rows:
            if row.score is not None:
                year = [peer.score for c, peer in rows if c["year"] == case["year"] and peer.score is not None]
                row = row._replace(classes=frozenset(_class(model, row.score + slip, year) for slip in (-1e-9, 1e-9)))
            expected[model][case["company_id"]] = row
    return expected

"""Makes version 2 of general_2026 and general_balance_2026, and measures both versions on sets that they did not see.

python benchmarks/general_models.py FOLDER            prints the choice of ratios, and the AUCs and calibration slopes
python benchmarks/general_models.py FOLDER --write    writes version 2 to dbt_project/registry again

Every choice comes from training on the US set and testing on the Polish one, and the reverse. Slovakia only tests.
"""

import argparse
import csv
import logging
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm
from labelled import as_accounts
from scipy.optimize import brentq
from scipy.special import expit
from scipy.stats import gmean
from sklearn.metrics import roc_auc_score

import finhealth_db
from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.published import FILES
from finhealth_db.evaluation.metrics import delong_test
from finhealth_db.fitting.piecewise import estimate_piecewise
from finhealth_db.regression.terms import INTERCEPT, design_matrix

Rows = dict[str, list[dict[str, Any]]]
SOURCE = "Lombardo et al. (2022) and Tomczak et al. (2016)"
TRAINING = ("US", "Poland")
PEERS = ["altman_z_double_prime@1", "zmijewski_1984@1"]
# The mean probability in the training sets. No set can tell it, since none is a whole economy. model_labels states it.
ASSUMED_RATE = 0.01
RISKY = {"general_leverage", "short_term_debt"}
# The last two are candidates that the product lacks.
RATIOS = """
    select
        filing_id, ratios.company_id as _company, failed as _failed, extras ->> 'source' as source,
        general_leverage, general_working_capital, general_current_ratio, general_net_return, general_ebit_return,
        general_quick_ratio,
        current_liabilities / total_assets as short_term_debt,
        (net_income + coalesce(depreciation, 0)) / nullif(total_liabilities, 0) as cash_flow_cover
    from int_general_2026 as ratios
    join filing_extras using (company_id, closing_date)
    where general_exclusions is null and general_missing is null
    order by ratios.company_id, ratios.fiscal_year
"""
BALANCE_SHEET = ["general_leverage", "general_working_capital", "general_current_ratio"]


@dataclass(frozen=True)
class Model:
    population: str
    title: str
    # Those of version 1, and those that version 2 may add.
    ratios: list[str]
    candidates: list[str]


MODELS = {
    "general_2026": Model(
        "general",
        "Three ratios and an indicative probability, for a company of any country",
        [*BALANCE_SHEET, "general_net_return", "general_ebit_return"],
        ["general_quick_ratio", "short_term_debt", "cash_flow_cover"],
    ),
    "general_balance_2026": Model(
        "general_balance",
        "Three ratios of the balance sheet and an indicative probability, for any country",
        BALANCE_SHEET,
        ["general_quick_ratio", "short_term_debt"],
    ),
}


@dataclass(frozen=True)
class Recipe:
    ratios: list[str]
    pairs: bool
    # What the log-odds are multiplied by.
    shrinkage: float = 1

    def fit(self, rows: pd.DataFrame) -> "pd.Series[float]":
        """The coefficients of the ramps. Each set has an intercept of its own, and its failures weigh alike."""
        weights = 1 / rows.groupby("source")["_failed"].transform("sum").to_numpy(float)
        levels = [f"level(source,{name})" for name in rows["source"].unique()[1:]]
        directions = {name: 1 if name in RISKY else -1 for name in self.ratios}
        found = estimate_piecewise(rows, self.ratios, [], levels, weights / weights.mean(), directions, self.pairs)
        return self.shrinkage * pd.Series(found.coefficients, found.terms).filter(like="ramp(")


def log_odds(rows: pd.DataFrame, terms: "pd.Series[float]") -> "pd.Series[float]":
    return pd.Series(design_matrix(rows, list(terms.index)) @ terms.to_numpy(), rows.index)


def measure(failed: "pd.Series[bool]", score: "pd.Series[float]") -> dict[str, float]:
    """The slope is that of a logit of failure on the score. It is 1 if the log-odds are as steep as they should be."""
    slope = sm.Logit(failed.astype(float), sm.add_constant(score.to_numpy(float))).fit(disp=False).params.iloc[1]
    return {"AUC": roc_auc_score(failed, score), "slope": slope}


def across(recipe: Recipe, rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each training set, with the figures there of a fit on the other."""
    figures = {}
    for trained, tested in (TRAINING, TRAINING[::-1]):
        terms = recipe.fit(rows[rows["source"] == trained])
        held_out = rows[rows["source"] == tested]
        figures[tested] = measure(held_out["_failed"], log_odds(held_out, terms))
    return pd.DataFrame(figures).T


def choose(model: Model, rows: pd.DataFrame) -> Recipe:
    """The added ratios with the best mean AUC across the sets, shrunk by the geometric mean of their slopes."""
    tried = {}
    for count in range(len(model.candidates) + 1):
        for added in combinations(model.candidates, count):
            tried[added] = across(Recipe([*model.ratios, *added], pairs=False), rows)
            print(f"  mean AUC {tried[added]['AUC'].mean():.3f} adding {', '.join(added) or 'nothing'}")
    best = max(tried, key=lambda added: tried[added]["AUC"].mean())
    return Recipe([*model.ratios, *best], pairs=False, shrinkage=round(float(gmean(tried[best]["slope"])), 2))


def published_rows(model: Model, recipe: Recipe, rows: pd.DataFrame) -> Rows:
    """The two sets count alike in the level, and in the classes, which are their deciles."""
    terms = recipe.fit(rows).round(4)
    shape = log_odds(rows, terms)
    weights = 1 / rows.groupby("source")["source"].transform("size")
    intercept = brentq(lambda level: np.average(expit(level + shape), weights=weights) - ASSUMED_RATE, -20, 20)
    deciles = np.quantile(intercept + shape, np.arange(1, 10) / 10, weights=weights, method="inverted_cdf")
    # Many filings lie on a flat stretch and share a score, so a cut-off is put just above it.
    cutoffs = [f"{each:.3f}" for each in np.unique(deciles.round(3)) + 0.002]
    about = {"origin": "published", "title": model.title, "source": SOURCE, "method": "piecewise", "metrics": "{}"}
    form = {"transform": "none", "higher_is_riskier": "true", "link": "logit", "class_basis": "score"}
    coefficients = {INTERCEPT: intercept, **terms.to_dict()}
    return {
        "model_versions": [about | form | {"population": model.population}],
        "coefficients": [{"term": term, "coefficient": f"{value:.4f}"} for term, value in coefficients.items()],
        "model_classes": [{"health_class": number, "cutoff": each} for number, each in enumerate([*cutoffs, ""], 1)],
    }


def write(models: dict[str, Rows]) -> None:
    replaced = tuple(f"{name},2," for name in models)
    for table, file in FILES.items():
        header, *lines = file.read_text(encoding="utf-8").splitlines(keepends=True)
        with file.open("w", encoding="utf-8", newline="") as out:
            out.writelines([header, *(line for line in lines if not line.startswith(replaced))])
            writer = csv.DictWriter(out, header.strip().split(","), lineterminator="\n")
            for name, rows in models.items():
                writer.writerows({"model": name, "model_version": 2} | row for row in rows[table])


def shipped_risks(db: finhealth_db.Client, version: str) -> "pd.Series[float]":
    db.activate(version)
    risk = "select filing_id, case when higher_is_riskier then score else -score end from scores where model = %s"
    return db.sql(risk, [version.split("@")[0]]).set_index("filing_id").iloc[:, 0].astype(float)


def compare(db: finhealth_db.Client, rows: pd.DataFrame, recipes: dict[str, Recipe]) -> pd.DataFrame:
    """Slovakia tests what is shipped. The other sets test the peers, and each version's recipe on the other set."""
    figures: dict[str, dict[str, dict[str, float]]] = {}
    for name, model in MODELS.items():
        for number, recipe in enumerate([Recipe(model.ratios, pairs=True), recipes[name]], 1):
            figures[f"{name}@{number}"] = across(recipe, rows).T.to_dict()
    risks = pd.DataFrame({version: shipped_risks(db, version) for version in [*figures, *PEERS]})
    for source, tested in rows.join(risks).dropna(subset=list(risks)).groupby("source"):
        print(f"{source}: {tested['_failed'].sum()} failures in {len(tested):,} filings")
        for version in risks:
            if version in PEERS:
                area = roc_auc_score(tested["_failed"], tested[version])
                figures.setdefault(version, {})[str(source)] = {"AUC": area}
            elif source not in TRAINING:
                figures[version][str(source)] = measure(tested["_failed"], tested[version])
    slovak = rows[rows["source"] == "Slovakia"].join(risks)
    for name in MODELS:
        scores = (slovak[f"{name}@{number}"].to_numpy() for number in (2, 1))
        gain, p_value = delong_test(slovak["_failed"].to_numpy(bool), *scores)
        print(f"{name} on Slovakia: version 2 gains {gain:+.3f} of AUC, with DeLong's p of {p_value:.4f}")
    return pd.DataFrame({version: pd.DataFrame(by_set).unstack() for version, by_set in figures.items()}).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with us_listed.csv.gz, poland_5year.csv and slovakia.csv.gz")
    parser.add_argument("--write", action="store_true", help="change a released model only as a new version")
    given = parser.parse_args()
    logging.getLogger("finhealth_db").setLevel(logging.ERROR)
    with scratch_folder() as scratch:
        db = finhealth_db.connect(scratch)
        db.load(as_accounts(given.folder))
        rows = db.sql(RATIOS).set_index("filing_id").dropna()
        training = rows[rows["source"].isin(TRAINING)]
        recipes = {}
        for name, model in MODELS.items():
            print(name)
            recipes[name] = choose(model, training)
            print(f"  chosen: {recipes[name]}")
        if given.write:
            write({name: published_rows(MODELS[name], recipe, training) for name, recipe in recipes.items()})
        else:
            print(compare(db, rows, recipes).round(3).to_string())


if __name__ == "__main__":
    main()

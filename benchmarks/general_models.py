"""Fits general_2026 and general_balance_2026, and compares them with Altman's Z'' and Zmijewski's model.

python benchmarks/general_models.py FOLDER            prints the test AUCs
python benchmarks/general_models.py FOLDER --write    fits the shipped rows again, and writes them to dbt_project/registry

Version 1 also learnt from 22 Polish rows with no current ratio, which the populations leave out. So a new fit differs a little.
"""

import argparse
import csv
import logging
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from labelled import as_accounts
from sklearn.metrics import roc_auc_score

import finhealth_db
from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.published import FILES

BALANCE_SHEET = {"general_leverage": "risky", "general_working_capital": "healthy", "general_current_ratio": "healthy"}
# Each model's population, title, and features with their directions.
MODELS = {
    "general_2026": (
        "general",
        "Five ratios, for a company of any country",
        BALANCE_SHEET | {"general_net_return": "healthy", "general_ebit_return": "healthy"},
    ),
    "general_balance_2026": ("general_balance", "Three ratios of the balance sheet, for any country", BALANCE_SHEET),
}
SOURCE = "Lombardo et al. (2022) and Tomczak et al. (2016)"
PEERS = ["altman_z_double_prime", "zmijewski_1984"]
Rows = dict[str, list[dict[str, Any]]]


def load(db: finhealth_db.Client, folder: Path) -> None:
    """`shipped` marks all US and Polish rows for training, and `split` only their training rows.

    Under the weights that go with each, the failures of the two sets count alike.
    """
    table = as_accounts(folder)
    table["shipped"] = np.where(table["source"] == "Slovakia", "test", "train")
    table.loc[table["source"] == "Slovakia", "split"] = "test"
    for split in ("shipped", "split"):
        table[f"{split}_weight"] = 1000 / (table["failed"] * (table[split] == "train")).groupby(
            table["source"]
        ).transform("sum").clip(1)
    db.load(table)


def fit(db: finhealth_db.Client, model: str, split: str) -> pd.DataFrame:
    """Stores the fit as MODEL_SPLIT, and returns its terms without the intercepts of the sets."""
    directions = MODELS[model][2]
    options: dict[str, Any] = {"method": "piecewise", "split": split, "weights": f"{split}_weight"}
    terms = db.fit(f"{model}_{split}", [*directions, "source"], directions=directions, activate=True, **options)
    return terms["coefficients"].query("not term.str.startswith('level(')")


def ranking(db: finhealth_db.Client, model: str) -> pd.DataFrame:
    """Each filing's risk, less the intercept of its set."""
    return db.sql(
        "select filing_id, sum(contribution) as risk from score_contributions"
        " where model = %s and term not like 'level(%%' group by filing_id",
        [model],
    ).set_index("filing_id")


def sample(db: finhealth_db.Client) -> pd.DataFrame:
    return db.sql(
        "select filing_id, failed, extras ->> 'source' as source, extras ->> 'split' as split"
        " from filings join filing_extras using (company_id, closing_date)"
    ).set_index("filing_id")


def published_rows(db: finhealth_db.Client, model: str) -> Rows:
    """The classes are the deciles of the training rows, in which the two sets count alike."""
    terms, (population, title, _) = fit(db, model, "shipped"), MODELS[model]
    rows = sample(db).query("source != 'Slovakia'").join(ranking(db, f"{model}_shipped")).dropna(subset="risk")
    weights = 1 / rows.groupby("source")["risk"].transform("size")
    cutoffs = np.quantile(rows["risk"].astype(float), np.arange(1, 10) / 10, weights=weights, method="inverted_cdf")
    about = {"origin": "published", "title": title, "source": SOURCE, "method": "piecewise", "population": population}
    return {
        "model_versions": [
            about | {"transform": "none", "higher_is_riskier": "true", "class_basis": "score", "metrics": "{}"}
        ],
        "coefficients": [{"term": row.term, "coefficient": f"{row.coefficient:.4f}"} for row in terms.itertuples()],
        # Many filings lie on a flat stretch and share a score, so a cut-off is put just above it.
        "model_classes": [
            {"health_class": number, "cutoff": cutoff}
            for number, cutoff in enumerate([*(f"{each:.3f}" for each in np.unique(cutoffs.round(3)) + 0.002), ""], 1)
        ],
    }


def write(models: dict[str, Rows]) -> None:
    for table, file in FILES.items():
        header, *lines = file.read_text(encoding="utf-8").splitlines(keepends=True)
        with file.open("w", encoding="utf-8", newline="") as out:
            out.writelines([header, *(line for line in lines if line.split(",")[0] not in models)])
            writer = csv.DictWriter(out, header.strip().split(","), lineterminator="\n")
            for model, rows in models.items():
                writer.writerows({"model": model, "model_version": 1} | row for row in rows[table])


def compare(db: finhealth_db.Client) -> pd.DataFrame:
    """Slovakia tests the shipped models, and the other sets a fit without their test rows. All on the same filings."""
    for model in MODELS:
        fit(db, model, "split")
    db.activate(*MODELS, *PEERS)
    rows = sample(db).query("split == 'test'")
    risk = (
        "select filing_id, case when higher_is_riskier then score else -score end as risk from scores where model = %s"
    )
    for model in [*MODELS, *PEERS]:
        rows[model] = db.sql(risk, [model]).set_index("filing_id")["risk"]
    for model in MODELS:
        rows[model] = rows[model].where(rows["source"] == "Slovakia", ranking(db, f"{model}_split")["risk"])
    return pd.DataFrame(
        {
            f"{source}, {tested['failed'].sum()} failures in {len(tested):,}": {
                model: roc_auc_score(tested["failed"].astype(int), tested[model]) for model in [*MODELS, *PEERS]
            }
            for source, tested in rows.dropna().groupby("source")
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with us_listed.csv.gz, poland_5year.csv and slovakia.csv.gz")
    parser.add_argument("--write", action="store_true", help="change a released model only as a new version")
    given = parser.parse_args()
    logging.getLogger("finhealth_db").setLevel(logging.ERROR)
    with scratch_folder() as scratch:
        db = finhealth_db.connect(scratch)
        load(db, given.folder)
        if given.write:
            write({model: published_rows(db, model) for model in MODELS})
        else:
            print(compare(db).round(3).to_string())


if __name__ == "__main__":
    main()

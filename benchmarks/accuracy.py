"""Test AUCs of finhealth's methods, scored in SQL, beside OptBinning and LightGBM on the same rows.

pip install '.[benchmark]'
python benchmarks/accuracy.py FOLDER    with us_listed.csv.gz, poland_5year.csv and slovakia.csv.gz
"""

import argparse
import logging
from pathlib import Path
from typing import Any

import pandas as pd
from labelled import STUDIES, Study
from lightgbm import LGBMClassifier
from optbinning import BinningProcess
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.pipeline import make_pipeline

import finhealth_db
from finhealth_db.database.embedded import scratch_folder


def measure(db: finhealth_db.Client, study: Study) -> dict[str, float]:
    table = study.table(db).astype(dict.fromkeys(study.features, float))
    train, test = table[table.part == "train"], table[table.part == "test"]
    found = {}
    methods: dict[str, dict[str, Any]] = {
        **{name: {"method": name, "outliers": "winsorise"} for name in ("logit", "probit", "discriminant")},
        "additive": {"method": "piecewise", "pairs": False},
        "piecewise": {"method": "piecewise"},
    }
    for method, options in methods.items():
        db.fit(method, study.features, activate=True, **options, **study.split)
        scored = test.merge(
            db.sql("select filing_id, score from scores where model = %s and score is not null", [method])
        )
        found[f"finhealth {method}"] = roc_auc_score(scored.failed, scored.score)
    if "train" in study.split:
        published = ("altman_z_double_prime", "altman_z_prime", "altman_z")
        summary = db.validate(*published, years=study.split["test"])["summary"].query("sample == 'all'")
        found |= dict(zip(summary.model, summary.auc, strict=True))
    peers = {
        "OptBinning scorecard": make_pipeline(BinningProcess(study.features), LogisticRegression(max_iter=1000)),
        "LightGBM": LGBMClassifier(
            n_estimators=300, num_leaves=8, learning_rate=0.03, min_child_samples=50, verbose=-1
        ),
    }
    for name, peer in peers.items():
        peer.fit(train[study.features], train.failed.astype(int))
        found[name] = roc_auc_score(test.failed, peer.predict_proba(test[study.features])[:, 1])
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    logging.getLogger("finhealth_db").setLevel(logging.ERROR)
    results = {}
    with scratch_folder() as scratch:
        for name, load in STUDIES.items():
            db = finhealth_db.connect(scratch, schema=name.lower())
            results[name] = measure(db, load(db, folder))
    print(f"| Test AUC | {' | '.join(results)} |\n|---|{'---|' * len(results)}")
    for method, row in pd.DataFrame(results).iterrows():
        print(f"| {method} | {' | '.join(f'{auc:.3f}'.replace('nan', '') for auc in row)} |")


if __name__ == "__main__":
    main()

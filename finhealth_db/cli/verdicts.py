"""Tells a person what a fit or a validation came to. The tables have the rest."""

from typing import Any

from finhealth_db.cli.people import right, show, tell
from finhealth_db.database.rows import Tables
from finhealth_db.progress import log
from finhealth_db.registry.labels import LABELS
from finhealth_db.wording import ENGLISH

Row = dict[str, Any]


def _point_to(tables: Tables) -> None:
    log.info("\nMore with --table: %s.", ", ".join(name for name, rows in tables.items() if rows.rows))


def _label(name: str, horizon_days: int | None) -> str:
    return LABELS[name].words.format(ENGLISH.number(horizon_days, 0))


def _accuracy(about: Row, part: str) -> str:
    """For the training or the test rows of a fit."""
    prefix = f"metrics.{part}."
    found = {name.removeprefix(prefix): fact for name, fact in about.items() if name.startswith(prefix)}
    counted = f"{found['filings']:,} filings, of which {found['failures']:,} failed"
    if "auc" not in found:
        return f"no AUC on {counted}"
    low, high = (ENGLISH.number(found.get(name), 3) for name in ("auc_low", "auc_high"))
    return f"AUC {found['auc']:.3f} (95% interval {low} to {high}) on {counted}"


def show_fit(tables: Tables) -> None:
    about = dict(tables["about"].rows)
    version = f"{about['model']}@{about['model_version']}"
    if "metrics.test.filings" in about:
        tell(f"{version} on the test rows: {_accuracy(about, 'test')}.")
    else:
        tell(f"{version} is untested. Hold filings out with --test or --split.")
    tell(f"On the training rows: {_accuracy(about, 'train')}.")
    terms, classes = len(tables["coefficients"].rows), len(tables["classes"].rows)
    tell(f"{about['title']}. It predicts {about['predicts']}. Terms: {terms}. Classes: {classes}.")
    walked = [
        {"year": row["fiscal_year"], "failures": row["failures"], "AUC": right(ENGLISH.number(row["auc"], 3))}
        | {"note": row["note"]}
        for row in tables["walk_forward"].records()
    ]
    show(walked, "Walking forward")
    _point_to(tables)


def _summary_line(row: Row, has_several_models: bool) -> Row:
    has_interval = row["auc_low"] is not None
    return {
        "model": f"{row['model']}@{row['model_version']}" if has_several_models else None,
        "group": row.get("group"),
        "sample": row["sample"],
        "filings": right(f"{row['filings']:,}"),
        "failures": right(f"{row['failures']:,}"),
        "AUC": right(ENGLISH.number(row["auc"], 3)),
        "95% interval": f"{row['auc_low']:.3f} to {row['auc_high']:.3f}" if has_interval else None,
        "note": {"yes": "in-sample", "partly": "partly in-sample"}.get(row["in_sample"]),
    }


def _fairest(rows: list[Row], *key: str) -> list[Row]:
    """For each value of the key, the test rows if there are any, else all. Never one year."""
    by_key: dict[tuple[Any, ...], Row] = {}
    for sample in ("all", "test"):
        by_key |= {tuple(row[name] for name in key): row for row in rows if row["sample"] == sample}
    return list(by_key.values())


def _compare(row: Row) -> str:
    which = "test filings" if row["sample"] == "test" else "filings"
    is_clear = row["delong_p"] is not None and row["delong_p"] < 0.05
    better = row["model"] if row["difference"] > 0 else row["other"]
    return (
        f"On the {row['filings']:,} {which} that both score, {row['model']} has an AUC of {row['auc']:.3f} and "
        f"{row['other']} of {row['other_auc']:.3f}. "
        + (f"{better} ranks better, beyond chance." if is_clear else "That difference may be chance.")
    )


def show_validation(tables: Tables) -> None:
    records = {name: rows.records() for name, rows in tables.items()}
    for run in records["verdict"]:
        label = f" The label is {_label(run['label'], run['horizon_days'])}." if run.get("label") else ""
        word = "is untested" if run["verdict"] == "untested" else run["verdict"]
        tell(f"{run['model']}@{run['model_version']} {word}. {run['grounds']}{label}")
    for row in _fairest(records.get("comparison", []), "other"):
        tell(_compare(row))
    summary = records.get("summary", [])
    is_grouped = bool(summary) and "group" in summary[0]
    if is_grouped:
        summary = _fairest(summary, "model", "model_version", "group")
    show(
        [_summary_line(row, len(records["verdict"]) > 1) for row in summary], "By group" if is_grouped else "By sample"
    )
    lights = [
        {name: row[name] for name in ("light", "measure", "model", "subject", "fiscal_year", "value")}
        for row in records["monitoring"]
    ]
    show(lights, "Monitoring lights")
    _point_to(tables)

"""Holds every mart, `explain` and the reports against the view `scores`, by way of pandas."""

import pandas as pd
import pytest
from helpers import assert_reasons_add_up, words_of

from finhealth_db.database.rows import query
from finhealth_db.registry.models import find
from finhealth_db.registry.primary import mart

VERDICT = ["model", "status", "score", "probability", "health_class", "class_count"]


def _taken(db, models):
    """Each filing's row of scores: the first model that scores it, else the first that covers it."""
    scores = db.api.sql("select * from scores where model = any(%s)", [models])
    scores = scores.astype(dict.fromkeys(VERDICT[2:], float))
    order = {"unscored": scores.score.isna(), "out": scores.status == "out_of_scope"}
    scores = scores.assign(**order, place=scores.model.map(models.index))
    taken = scores.sort_values([*order, "place"]).drop_duplicates("filing_id").sort_values("closing_date")
    before = taken.groupby("company_id")[["model", "health_class", "fiscal_year"]].shift()
    previous = before.health_class.where(before.model == taken.model)
    return taken.assign(previous_class=previous, from_class=previous.where(before.fiscal_year == taken.fiscal_year - 1))


def _assert_same(found, expected, key, columns):
    ours, theirs = (frame.set_index(key)[columns].sort_index() for frame in (found, expected))
    pd.testing.assert_frame_equal(ours.astype(theirs.dtypes), theirs, rtol=1e-12)


def _marts(db, option):
    """The rows that commands read, with --model or without."""
    with db.connect() as connection:
        version = option and find(connection, option)
        sources = {
            name: mart(name, version) for name in ("filing_facts", "watchlist", "portfolio_risk", "portfolio_summary")
        }
        sources["company_health"] = "company_health"
        if version:
            chosen = f"chosen_model = '{version.model}' and chosen_version = {version.number}"
            sources["company_health"] = f"(select * from int_chosen_health where {chosen})"
        return {name: query(connection, f"select * from {source} as mart").frame() for name, source in sources.items()}


def _assert_classes_are_counted(db, taken):
    overall = db.api.sql("select * from class_shares where dimension = 'all'")
    shares = overall.set_index(["model", "fiscal_year", "health_class"]).share
    expected = taken.groupby(["model", "fiscal_year"]).health_class.value_counts(normalize=True)
    assert shares.to_dict() == pytest.approx(expected.to_dict())
    moves = db.api.sql("table class_migration").set_index(["model", "fiscal_year", "from_class", "to_class"]).companies
    assert moves.to_dict() == taken.value_counts(["model", "fiscal_year", "from_class", "health_class"]).to_dict()


def assert_the_day_rests_on(db, models, as_option=False):
    """With `as_option` the model is named as for --model, and is not the database's setting."""
    option = models[0] if as_option else None
    marts = _marts(db, option)
    taken = _taken(db, models)
    latest = taken.drop_duplicates("company_id", keep="last")
    assert taken.health_class.notna().any()
    _assert_same(marts["filing_facts"], taken, "filing_id", VERDICT)
    _assert_same(marts["company_health"], latest, "company_id", [*VERDICT, "previous_class"])

    if not as_option:
        _assert_classes_are_counted(db, taken)

    flagged = marts["watchlist"].groupby("flag").company_id.agg(set)
    assert flagged.get("downgrade", set()) == set(latest.query("health_class > previous_class").company_id)
    assert flagged["vulnerable"] >= set(latest.query("health_class == class_count").company_id)
    assert not flagged["vulnerable"] & set(latest.query("health_class == 1").company_id)

    debtors = marts["portfolio_risk"].query("loss_basis not in ['standing', 'merged'] and status != 'no_filing'")
    owing = latest[latest.company_id.isin(debtors.company_id)]
    _assert_same(debtors, owing.assign(expected_loss=450 * owing.probability), "company_id", ["model", "expected_loss"])
    ranked = debtors[debtors.health_class.notna() & debtors.probability.isna()]
    assert all(f"calibrate {row.model}" in row.loss_cure for row in ranked.itertuples())
    classes = marts["portfolio_summary"].query("dimension == 'class' and member.str.isdigit()")
    counted = {(row.model, int(row.member)): row.companies for row in classes.itertuples()}
    assert counted == owing.value_counts(["model", "health_class"]).to_dict()

    scored = owing[owing.health_class.notna()].sort_values("previous_class")
    chosen = ", ".join(f"'{name}'" for name in scored.groupby("model").head(60).company_id)
    assert_reasons_add_up(db, option, some=f"company_id in ({chosen})")
    for row in scored.drop_duplicates("model").itertuples():
        tables = db.api.explain(row.company_id, model=option)
        said = tables["health"].iloc[0]
        assert (said.model, said.score, said.health_class) == (row.model, pytest.approx(row.score), row.health_class)
        assert tables["reasons"].reference_score[0] + tables["reasons"].effect.sum() == pytest.approx(row.score)
        page = words_of(db.api.company_report(row.company_id, model=option))
        assert f"Class {row.health_class:.0f} of {row.class_count:.0f}" in page
        assert "Why this class" in page
    page = words_of(db.api.portfolio_report(model=option))
    loss = marts["portfolio_risk"].expected_loss.astype(float).sum(min_count=1)
    assert (f"{loss:,.0f} expected loss" if loss == loss else "Not known expected loss") in page
    assert ("gives no probability" in page) == (len(ranked) > 0)
    if not as_option:
        assert f"Model {models[0]}@" in words_of(db.api.model_report())

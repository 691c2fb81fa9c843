"""The published models other than the flagship, all active at once."""

import math
import re
from random import Random

import nbb_reference
import numpy as np
import other_reference as reference
import pandas as pd
import pytest
from helpers import SOUND, filing, on_one_server, write_consult, write_table

import finhealth_db

pytestmark = [pytest.mark.slow, on_one_server]
PUBLISHED = "select distinct model from model_catalogue where origin = 'published'"
RUBRICS = """
    29 3 32 33 37 40/41 50/53 51/53 54/58 490/1 21/28 10/15 100 13 14 16 17 170/4 172/3 173 42 43 430/8 45 42/48 492/3 17/49
    29/58 9072 9076 9061 9062 9901 630 9903 9904 65 650 656 6560 6561 9126 780 680 9134 67/77 62 70 8721 9900
""".split()  # noqa: SIM905
NOTES = {True: "60 61 8022 8161 8163 8361 8172 8302 8541 8291", False: "60/61 8029 8169 8365 8179 8309 8545 8299"}
SECTORS = {
    ("25620", "2"): "manufacturing", ("26200", "2"): "it_telecom", ("41201", "2"): "construction", ("47110", "2"): "trade_hotels",
    ("46510", "2.1"): "it_telecom", ("95310", "2.1"): "trade_hotels", ("49410", "2"): "transport", ("69201", "2"): "business_services",
    ("86220", "2"): None, ("45211", "1.1"): "construction", ("72200", "1.1"): "it_telecom", ("28520", "1.1"): "manufacturing",
}  # fmt: skip
STAFF = {0: "1", 1.4: "1", 1.5: "2-10", 10.4: "2-10", 10.5: "11-20", 20.5: "21-100", 100.4: "21-100", 100.5: "over_100"}


@pytest.fixture(scope="module")
def template(server):
    for db in server.lend(server.template):
        db.api.activate(*db.column(PUBLISHED))
        yield db


@pytest.fixture
def db(server, template):
    yield from server.lend(template)


@pytest.fixture(scope="module")
def published(data):
    """The papers' coefficients and cut-offs, from outside the product."""
    folder = data.parent / "models"
    return pd.read_csv(folder / "coefficients.csv", keep_default_na=False), pd.read_csv(
        folder / "cutoffs.csv", index_col=0
    )


def test_every_model_scores_every_real_filing_once_and_as_expected(db, data, published):
    db.api.score(data / "belgium/consult")
    scores = db.api.sql("select *, closing_date::text as closing from scores")
    models = db.column(PUBLISHED)
    assert set(models) >= set(published[0].model)
    assert len(scores) == len(models) * 167
    assert scores.groupby("model").filing_id.nunique().to_dict() == dict.fromkeys(models, 167)
    assert (scores.score.notna() == scores.status.isin(["scored", "provisional"])).all()
    parts = db.api.sql("select filing_id, model, sum(contribution) as total from score_contributions group by 1, 2")
    added = scores.merge(parts, how="left")
    np.testing.assert_allclose(added.total.astype(float), added.score.astype(float), rtol=0, atol=1e-9)
    assert scores.reasons[scores.status != "scored"].notna().all()
    expected = pd.read_csv(
        data / "belgium/consult_expected.csv", dtype={"company_id": str}, index_col=["company_id", "closing_date"]
    )
    found = scores.pivot(index=["company_id", "closing"], columns="model", values="score")
    for model in expected.columns[-6:]:
        given = expected[model].dropna()
        assert len(given) > 125
        np.testing.assert_allclose(found[model][given.index], given, rtol=0, atol=1e-6, equal_nan=False)


def draw_case(random, number):
    full = random.random() < 0.4
    amounts = {
        code: random.choice([0, 0, 1, 1, 1, 1, -1]) * random.randrange(1, 300) * 1000
        for code in RUBRICS + NOTES[full].split()
    }
    amounts = {code: amount for code, amount in amounts.items() if amount or code == "9900"}
    return {
        "company_id": f"C{number:03}",
        "amounts": amounts | {"10/49": 400000, "9087": random.choice(list(STAFF))},
        "full": full,
        "activity": random.choice(list(SECTORS)),
        "legal_form": random.choice(["NV", "BV", "CV"]),
        "age": random.choice([5, 6]),
        "remark": random.choice([None, 0, 1]),
        "group_loans": random.choice([None, 70000]),
        "market_value": random.choice([None, 900000]),
        "output_gap": -1.5,
    }


def expected_class(model, score, cutoffs):
    if model.startswith("dn"):
        return 1 + (1 / (1 + math.exp(-score)) > 0.025)
    return 1 + sum(score < cutoff for cutoff in cutoffs.loc[model].dropna())


def test_each_model_and_segment_agrees_with_a_plain_reading(db, tmp_path, published):
    coefficients, cutoffs = published
    cases = [draw_case(Random(number), number) for number in range(150)]
    for case in cases:
        details = {
            "Entity_number": case["company_id"],
            "Legal_form": case["legal_form"],
            "Model_code": "m02" if case["full"] else "m01",
        }
        write_consult(
            tmp_path / f"{case['company_id']}.csv", case["amounts"], founded_on=f"{2021 - case['age']}-06-01", **details
        )
    write_table(
        tmp_path / "activities.csv",
        [
            {
                "company_id": c["company_id"],
                "nace": c["activity"][0],
                "nace_version": c["activity"][1],
                "classification": "main",
            }
            for c in cases
        ],
    )
    write_table(tmp_path / "gaps.csv", [{"year": 2020, "output_gap": 9}, {"year": 2021, "output_gap": -1.5}])
    db.api.load(tmp_path, decimal=".")
    further = [
        {
            "company_id": c["company_id"],
            "year": 2020,
            "auditor_remark": c["remark"],
            "group_loans": c["group_loans"],
            "market_value_of_equity": c["market_value"],
        }
        for c in cases
    ]
    db.api.load(write_table(tmp_path / "further.csv", further))
    found = {(row["model"], row["company_id"]): row for row in db.rows("select * from scores")}
    compared, limits = set(), list(cutoffs.stack().dropna())
    for model, rows in coefficients[~coefficients.model.str.startswith("nbb")].groupby("model"):
        terms = {segment: dict(each[["term", "coefficient"]].to_numpy()) for segment, each in rows.groupby("segment")}
        for case in cases:
            row, sector = found[model, case["company_id"]], SECTORS[case["activity"]]
            segment = {"dn_2004_sector": sector, "dn_2004_employees": STAFF[case["amounts"]["9087"]]}.get(model, "")
            if segment is None or (
                model.endswith("manufacturing") and case["activity"][0] not in ("25620", "26200", "28520")
            ):
                assert (row["status"], row["score"]) == ("out_of_scope", None)
                continue
            score = reference.score(model, terms[segment], case)
            if score is None:
                assert (row["status"], row["score"]) == ("missing_input", None)
                continue
            compared.add((model, segment))
            assert row["score"] == pytest.approx(score, abs=1e-9), (model, case)
            assert (row["probability"] is not None) == model.startswith("dn")
            # These amounts are drawn one by one, so they contradict each other.
            assumed = {code for code in (row["reasons"] or "").split(",") if code.endswith(("_assumed", "_bounds"))}
            if model.startswith("bdp"):
                assert assumed == (set() if case["group_loans"] else {"group_loans_assumed"})
            elif min(abs(score - cutoff) for cutoff in limits) > 1e-9:
                assert row["health_class"] == expected_class(model, score, cutoffs)
            if model.startswith("dn"):
                assert assumed == {"no_bounds", "sector_median_assumed"} | (
                    {"remark_assumed"} if case["remark"] is None else set()
                )
    assert len(compared) == len(coefficients.groupby(["model", "segment"])) - 2


def test_the_stepwise_model_takes_no_capital_as_no_alarm(db, tmp_path, published):
    names = {
        "DEBT2": "short_term_debt_ratio", "LOGLIQ5": "log_cash_to_current_assets", "OVERDUE": "overdue_tax_ratio", "LOGAGE": "log_age",
        "CASHNEG": "has_negative_cash_flow", "CHARGES": "interest_burden", "LIQ3": "net_cash_to_assets", "DISTRIB": "distributes_profit",
        "FORMAT": "is_small_format", "RETURN5": "value_added_to_assets", "RETURN3": "gross_operating_return", "LOGDEBT1": "log_debt_ratio",
        "DEBT4": "financial_debt_ratio", "CREDPOS": "has_bank_debt", "DEBT5": "bank_debt_ratio", "LOGLIQ2": "log_quick_ratio",
        "LOGLIQ1": "log_current_ratio", "LIQ4": "cash_to_assets", "ALARM1": "equity_below_half_capital", "COVERAGE1": "cash_flow_to_debt",
    }  # fmt: skip
    given = {code: amount for code, amount in SOUND.items() if amount} | {
        "100": 900000,
        "43": 9000,
        "430/8": 7000,
        "9072": 300,
        "9900": 99000,
        "40/41": 5000,
    }
    terms = published[0].query("model == 'nbb_2011_stepwise'")
    for form, reasons in (("m01", "age_assumed"), ("m81", "age_assumed,capital_assumed")):
        db.api.load(write_consult(tmp_path / "a.csv", given, Model_code=form))
        values = nbb_reference.features(nbb_reference.amounts(given, False), form, 12)
        score = sum(
            row.coefficient * (1 if row.term == "intercept" else values[names[row.term]] or 0)
            for row in terms.itertuples()
        )
        assert db.row("select score, reasons from scores where model = 'nbb_2011_stepwise'") == {
            "score": pytest.approx(score),
            "reasons": reasons,
        }


def test_populations_and_currencies(db, tmp_path):
    whole = {"13": 1, "14": 1, "67/77": 1, "legal_form": "NV", "nace": "41201"}
    cases = {
        "association": ({"format": "m04"}, "format"), "holding": ({"nace": "64200"}, "holding"), "no assets": ({"10/49": -1}, "no_assets,too_small"),
        "tiny": ({"10/49": 49999, "currency": "DKK"}, "too_small"), "dollars": ({"currency": "USD"}, "exchange_rate"), "no form": ({"legal_form": ""}, "legal_form"),
    }  # fmt: skip
    db.api.load(
        write_table(tmp_path / "a.csv", [filing(name, **whole | change) for name, (change, _) in cases.items()])
    )
    assert {row["company_id"]: row["reasons"] for row in db.rows("select * from scores where model = 'dn_2004'")} == {
        name: reason for name, (_, reason) in cases.items()
    }
    assert db.column("select company_id from scores where model = 'altman_z_double_prime' and score is null") == [
        "no assets"
    ]
    db.rows("insert into exchange_rates values ('USD', 1.25)")
    assert db.value("select dn_size from published_features where company_id = 'dollars'") == pytest.approx(
        math.log(400 / 1.25 * 7.46038)
    )


def test_statistics_of_the_year_medians_bounds_means_deciles_and_percentiles(db):
    register = finhealth_db.synth(1500, (2020, 2020), seed=4).assign(
        **{"9087": lambda rows: (rows["62"] / 50000).round(1)}
    )
    db.api.score(register)
    a = register.set_index("company_id").filter(regex="^[0-9]").fillna(0)
    found = db.api.sql("select * from published_features").set_index("company_id").loc[a.index]
    returns = a["9901"] / a["10/49"]
    adjusted = 100 * (returns - returns.groupby(found.dn_sector).transform("median"))
    np.testing.assert_allclose(found.dn_adjusted_return, adjusted.clip(*adjusted.quantile([0.01, 0.99])), atol=1e-9)
    per_head = (a["62"] / a["9087"])[a["9087"] > 0]
    np.testing.assert_allclose(found.ooghe_staff_costs_per_employee[per_head.index], per_head / per_head.mean())

    for change in ("select", "update coefficients set coefficient = 9 where term = 'bdp_debt_ratio'"):
        db.rows(f"{change}; call refresh_statistics()")
        scores = db.api.sql("select score, health_class from scores where model = 'bdp_logit_entry_total'")
        assert list(scores.health_class) == list(pd.qcut(scores.score, 10, labels=False) + 1)

    both = db.api.sql(
        "select * from model_comparison join (select filing_id, model, score from scores) as s using (filing_id, model)"
    ).dropna(subset="score")
    for model, sign in (("nbb_2011", 1), ("altman_z_double_prime", -1)):
        rows = both[both.model == model]
        np.testing.assert_allclose(rows.risk_percentile, (sign * rows.score).rank(pct=True), atol=0.011)
    spread = both.groupby("filing_id").risk_percentile.transform(np.ptp)
    np.testing.assert_allclose(both.spread, spread)
    assert list(both.models_disagree) == list(spread.round(2) >= 0.5)


def test_no_stored_row_makes_any_model_raise(db):
    items = db.column("select item from rubrics where item not in ('group_loans', 'market_value_of_equity')")
    random = Random(0)
    extremes = [0, 1e15, -1e15, 1e-9, -1e-9, 1.0000000000000003e-9, 1e15, 5e4]
    db.api.load(
        pd.DataFrame(
            [
                {
                    "company_id": n,
                    "year": 2020,
                    "legal_form": "NV",
                    "nace": "25620",
                    "format": random.choice(["full", "micro"]),
                }
                | {item: random.choice(extremes) for item in items}
                for n in range(300)
            ]
        ).replace(1e15, 9e14)
    )
    db.rows("call refresh_statistics()")
    assert db.value("select count(v::text) from scores as v") == len(db.column(PUBLISHED)) * 300


def test_the_doctor_advises_against_jit_only_where_it_is_on(db):
    assert ("JIT" in db.cli("doctor").stdout) == db.value(
        "select pg_jit_available() from set_config('jit', 'on', false)"
    )
    db.rows(f"alter database {db.name} set jit = off")
    assert "JIT" not in db.cli("doctor").stdout


def test_show_and_specifications(db):
    shown = db.cli("models", "show", "sim_12").stdout
    assert all(
        text in shown for text in ("Ooghe, Spaenjers", "0.6424", "0.5543", "staff_costs", "ooghe_logit_equity_ratio")
    )
    assert "fit NAME --like ojd91_1y" in db.cli("models", "activate", "ojd91_1y", status=1).stderr


STUDIES = {
    "nbb": "int_vivet_2011", "altman": "int_altman", "bdp": "int_soares_2006", "dn": "int_lykke_2004",
    "zmijewski": "int_zmijewski_1984", "general": "int_general_2026",
    **dict.fromkeys(["sim", "linear", "logit", "ojd91", "ov82"], "int_ooghe_2005"),
}  # fmt: skip


def test_each_published_model_reads_only_its_own_study(db):
    parts = db.column("select definition from pg_views where viewname ~ '^scores__part_'")
    assert len(parts) == len(db.column(PUBLISHED))
    for definition in parts:
        family = re.search(r"versions\.model = '([a-z0-9]+)", definition)[1]
        assert set(re.findall(r"\bint_\w+", definition)) == {STUDIES[family], "int_model_versions"}


def test_studies_on_top_of_each_other_give_what_each_gives_alone(db, data):
    db.api.score(data / "belgium/consult")
    stacked = db.api.sql("select * from int_custom_features order by filing_id")
    assert len(stacked) == 167
    for view in set(STUDIES.values()):
        alone = db.api.sql(f"select * from {view} order by filing_id")
        pd.testing.assert_frame_equal(stacked[alone.columns], alone, check_exact=True)

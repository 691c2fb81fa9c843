"""The SQL against a plain reading of the formulas."""

import math
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import nbb_reference as reference
import psycopg
import pytest
from helpers import SOUND_SCORE, filing, write_consult, write_table
from hypothesis import given, settings
from hypothesis import strategies as st

RUBRICS = """
    29 3 40/41 50/53 54/58 490/1 100 13 14 16 17 170/4 172/3 173 42 43 430/8 8831 492/3 9072 9076 9901 76A 66A 630 631/4
    9904 650 65 653 656 651 6501 6560 6561 660 661 662 6620 6621 663 6630 6631 760 761 762 7620 7621 780 680 9125 9126
    9134 67/77 8079 8279 8475 8089 8289 8485 694 695 696 697 740 60 61 70 71 72 74 9900
""".split()  # noqa: SIM905
ERAS = (["635/7", "694/6", "70/74"], ["635/8", "694/7", "70/76A"])
TOTALS = [
    "0",
    "-80000",
    "49999.99",
    "50000",
    "249999.99",
    "250000",
    "4999999.99",
    "5000000",
    "812345.67",
    "900000000000.01",
]


def draw_filing(random):
    total = Decimal(random.choice(TOTALS + TOTALS[3:] * 2))

    def amount(low=-0.1, high=0.6):
        if random.random() < 0.15:
            return Decimal(random.choice(["0", "0.1", "0.2", "-0.3", "0.01", "-900000000000.25", "900000000000.25"]))
        return round(total * Decimal(random.uniform(low, high)) / random.choice([1, 1, 30]), 2)

    density = random.choice([0.1, 0.4, 0.9])
    amounts = {code: amount() for code in RUBRICS + random.choice(ERAS) if random.random() < density}
    amounts |= {
        "10/49": total,
        "29/58": abs(amount()) + amounts.get("29", 0),
        "42/48": amount(-0.1, 2),
        "17/49": amount(0, 1),
    }
    slack = random.choice(
        [0] * 8 + [5, Decimal("5.01"), round(total / 1000, 2), round(total / 1000, 2) + Decimal("0.01")]
    )
    if max(abs(amounts.get("16", 0)), abs(amounts["17/49"])) > 1000 * abs(total):
        # Beside such terms, a float can't hold the thousandth of a cent by which some of these miss the tolerance.
        slack = 0
    amounts["20/58"] = total + random.choice([0] * 9 + [slack])
    amounts["10/15"] = total - amounts["17/49"] - amounts.get("16", 0) + slack
    form = random.choice([*reference.FULL, *reference.SMALL] * 4 + ["m04"])
    if random.random() < 0.3:
        # A cash flow of exactly nil, or a cent either side.
        flow = reference.amounts(amounts | {"9904": 0}, form in reference.FULL)["cash_flow"]
        amounts["9904"] = (
            Decimal(random.choice(["0", "0", "0.01", "-0.01"])) - Decimal(flow.numerator) / flow.denominator
        )
    closing = random.choice(
        [date(2020, 12, 31), date(2020, 2, 29), date(2021, 2, 28), date(2021, 3, 1), date(2015, 6, 30)]
    )
    anniversary = date(closing.year - random.choice([0, 1, 5, 10, 40]), closing.month, min(closing.day, 28))
    return {
        "amounts": {code: value for code, value in amounts.items() if len(value.normalize().as_tuple().digits) <= 15},
        "form": form,
        "legal_form": random.choice([None, "NV", "BV", "CV"] * 4 + ["VOF"]),
        "closing": closing,
        "days": random.choice([None, 365, 365, 366, 358, 372] * 3 + [357, 373]),
        "founded": random.choice(
            [None, date(2016, 2, 29)] + [anniversary + timedelta(days) for days in (-1, 0, 1, 2, 3, 4)]
        ),
    }


def close(found, expected, scale=1):
    return (
        found is expected
        if None in (found, expected)
        else math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-9 * scale)
    )


def contradictions(r):
    """Those that a filing in the flagship's scope can have."""
    excesses = {
        "current_assets_above_total": "29/58 - 10/49",
        "cash_above_current_assets": "50/53 + 54/58 - 29/58",
        "current_liabilities_above_total": "42/48 - 16 - 17/49",
    }
    found = [code for code, excess in excesses.items() if reference.total_of(r, excess) > r["10/49"] / 100]
    return found + (["negative_balance"] if r["29/58"] < -r["10/49"] / 100 else [])


def check(case, health, ratios, features):
    r = reference.amounts(case["amounts"], case["form"] in reference.FULL)
    # Terms that cancel leave an error in proportion to their size, not to the result's.
    largest = float(max(map(abs, case["amounts"].values())))
    scale = {
        name: max(1, 1e-5 * largest / (abs(float(reference.total_of(r, bottom))) or 1)) * (1 + abs(ratios[name] or 0))
        for name, (_, bottom) in reference.FORMULAS.items()
    }
    for name, expected in reference.ratios(r).items():
        assert close(ratios[name], expected, scale[name]), name
    expected = reference.features(r, case["form"], reference.age_at(case["founded"], case["closing"]))
    for name, value in expected.items():
        assert close(features[name], value, 20 * scale.get(name.removeprefix("log_"), 1)), name
    if reasons := reference.exclusions(r, case["form"], case["legal_form"], case["days"]):
        assert (health["status"], health["reasons"], health["score"]) == ("out_of_scope", ",".join(reasons), None)
        assert health["probability"] is health["health_class"] is None
        return None
    notes = {"age_assumed": case["founded"], "legal_form_unknown": case["legal_form"], "period_unknown": case["days"]}
    doubts = contradictions(r)
    assert health["reasons"] == (",".join(doubts + [note for note, known in notes.items() if known is None]) or None)
    assert health["status"] == ("scored" if case["founded"] and not doubts else "provisional")
    score = reference.score(expected)
    assert close(health["score"], score, 100 * max(scale["gross_operating_return"], scale["cash_to_current_assets"]))
    assert health["indicator"] == -health["score"]
    assert close(health["probability"], 1 / (1 + math.exp(-health["score"])))
    assert health["health_class"] == reference.health_class(score)
    assert close(health["failure_rate_3y"], reference.RATES_3Y[health["health_class"] - 1] / 100)
    return health["health_class"]


def test_views_agree_with_a_plain_reading_of_the_formulas(any_db, tmp_path):
    classes = set()

    @settings(max_examples=12)
    @given(st.sampled_from(range(12)))
    def run(seed):
        cases = [draw_filing(Random(f"{seed} {number}")) for number in range(60)]
        any_db.rows("delete from companies")
        for number, case in enumerate(cases):
            start = case["days"] and case["closing"] - timedelta(case["days"] - 1)
            details = {"Entity_number": f"C{number:02}", "Model_code": case["form"], "Legal_form": case["legal_form"]}
            dates = {"Accounting_period_start_date": start, "Accounting_period_end_date": case["closing"]}
            amounts = {code: format(value, "f") for code, value in case["amounts"].items()}
            write_consult(tmp_path / f"{number}.csv", amounts, founded_on=case["founded"], **details, **dates)
        any_db.api.load(tmp_path, decimal=".")
        views = [
            any_db.rows(f"select * from {view} order by company_id")
            for view in ("financial_health", "ratios", "features")
        ]
        classes.update(check(*row) for row in zip(cases, *views, strict=True))

    run()
    assert len(classes) >= 10


def test_a_filing_worked_by_hand(db, tmp_path):
    (score,) = db.api.score(write_table(tmp_path / "a.csv", [filing()])).score
    assert score == pytest.approx(SOUND_SCORE, abs=1e-6)


@pytest.mark.parametrize("number", range(1, 10))
def test_a_score_on_a_class_limit_is_in_the_healthier_class(db, tmp_path, number):
    db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    limit = -reference.CLASS_FLOORS[number - 1]
    for score, expected in ((limit, number), (math.nextafter(limit, 0), number + 1)):
        db.rows(
            "update coefficients set coefficient = case term when 'intercept' then %s else 0 end where model = 'nbb_2011'",
            score,
        )
        assert db.row("select score, health_class from financial_health") == {"score": score, "health_class": expected}


def test_a_table_is_scored_only_with_every_required_column(db, tmp_path):
    required = reference.REQUIRED | {"65": "interest", "10/49": "total_assets"}
    for code, item in required.items():
        row = {key: cell for key, cell in filing(item).items() if key not in (code, "20/58")}
        write_table(tmp_path / f"{item}.csv", [row])
    scores = db.api.score(tmp_path)
    assert list(scores.reasons) == list(scores.company_id) == sorted(required.values())
    assert set(scores.status) == {"missing_input"}
    assert scores.score.isna().all()


def test_assumed_inputs_make_a_score_provisional(db, tmp_path):
    known = {"founded_on": "2009-06-01", "legal_form": "NV", "start_date": "2020-01-01"}
    cases = {
        "all": (filing(), None),
        "full_format": (filing(format="full"), "interest_assumed"),
        "no_65": (filing(**{"65": None, "65/66B": 4000}), "interest_assumed"),
        "no_distribution": (filing(**{"694/7": None}), "distribution_assumed"),
        "only_a_total": (filing(**{"20/58": None, "10/15": None, "16": None, "17/49": None}), None),
    }
    for name, (row, _) in cases.items():
        write_table(
            tmp_path / f"{name}.csv", [{k: v for k, v in row.items() if v is not None} | known | {"company_id": name}]
        )
    db.api.load(tmp_path)
    for name, (_, reason) in cases.items():
        row = db.row("select status, reasons, score from financial_health where company_id = %s", name)
        assert row == {
            "status": "provisional" if reason else "scored",
            "reasons": reason,
            "score": pytest.approx(SOUND_SCORE),
        }


def test_an_absent_column_is_unknown_and_a_blank_rubric_nil(db, tmp_path):
    write_table(tmp_path / "a.csv", [filing("absent")])
    write_table(tmp_path / "b.csv", [filing("blank", **{"13": "", "14": ""})])
    write_table(tmp_path / "c.csv", [filing("english", reserves="", accumulated_profit=10)])
    db.api.load(tmp_path)
    for view in ("ratios", "features"):
        assert db.column(f"select self_financing from {view} order by company_id") == [None, 0, None]


def test_another_currency_is_out_of_scope_and_has_no_size_class(db, tmp_path):
    scores = db.api.score(write_table(tmp_path / "a.csv", [filing(currency="usd")]))
    assert (scores.status[0], scores.reasons[0]) == ("out_of_scope", "currency")
    assert db.value("select size_class from features") is None


@pytest.mark.slow
def test_no_stored_row_makes_a_view_raise(any_db):
    items = any_db.column("select item from rubrics where item not in ('group_loans', 'market_value_of_equity')")
    views = any_db.column("select viewname from pg_views where schemaname = 'finhealth'")

    @settings(max_examples=6)
    @given(st.sampled_from(range(6)))
    def run(seed):
        random = Random(seed)
        extremes = [None, 0, 1e15, -1e15, 1e-9, -1e-9, 1.0000000000000003e-9, 999999999999999.9, 1, 5e4]
        with any_db.connect() as connection:
            connection.execute(
                "delete from companies; insert into companies (company_id, founded_on) values ('A', '1000-01-01'), ('B', '2100-12-31')"
            )
            for number in range(120):
                (filing_id,) = connection.execute(
                    "insert into filings (company_id, closing_date, format) values (%s, %s, %s) returning filing_id",
                    [
                        random.choice("AB"),
                        date(random.choice([1900, 2100]), 1, 1) + timedelta(number),
                        random.choice([None, "full"]),
                    ],
                ).fetchone()
                row = {item: random.choice(extremes) for item in items}
                if number % 2:
                    row |= {
                        "total_assets": None,
                        "equity": None,
                        "total_equity_and_liabilities": 5e4,
                        "long_term_receivables": 0,
                    }
                connection.execute(
                    f"insert into statements (filing_id, is_complete, {', '.join(row)}) values (%s, %s{', %s' * len(row)})",
                    [filing_id, random.random() < 0.5, *row.values()],
                )
            connection.execute("update coefficients set coefficient = %s", [random.choice([1e30, -1e30, 1e-30])])
            connection.execute("call refresh_statistics()")
            for view in views:
                connection.execute(f"select count(v::text) from {view} as v")
            assert connection.execute("select count(*) from financial_health").fetchone() == (120,)

    run()


@pytest.mark.parametrize("amount", ["NaN", "Infinity", "-Infinity", "1e16", "1e-300"])
def test_an_amount_that_could_break_a_view_is_not_stored(db, tmp_path, amount):
    db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    with pytest.raises(psycopg.errors.CheckViolation, match="equity_in_range"):
        db.rows("update statements set equity = %s", amount)

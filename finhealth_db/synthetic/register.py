"""A register of companies over several years, whose failures follow the published nbb_2011 exactly.

Each filing fails within 1,095 days with the probability that the model gives it, so a fit can
recover the coefficients. The horizons of one company's filings overlap, which constrains the dates:
a failure that is drawn after a healthy filing must lie beyond that filing's horizon. So that failing
companies also file close to their end, some take over the accounts of a later failing filing of the
same age and size. That changes which company a row belongs to, and no row's amounts or label.
"""

import csv

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from scipy.special import expit

from finhealth_db import resources
from finhealth_db.arrays import Floats
from finhealth_db.errors import FinhealthError
from finhealth_db.schema.items import FIRST_YEAR, LAST_YEAR
from finhealth_db.synthetic.accounts import Accounts, Traits, draw_accounts

Indices = NDArray[np.intp]
_HORIZON = 1095
_NEVER = np.iinfo(np.int64).max
_ACTIVITIES = "10711 25620 41201 43221 46900 47110 49410 56101 62010 68201 69201 70220 86220"
_POSTAL_CODES = "1000 1050 1300 2000 3000 3500 4000 5000 6000 7000 8000 9000"


def _size_class(accounts: Accounts) -> Indices:
    return np.digitize(accounts["10/49"], [25_000_000, 500_000_000])


def _failure_probability(a: Accounts, age: NDArray[np.int64]) -> Floats:
    def winsorised(ratio: Floats) -> Floats:
        low, high = np.percentile(ratio, [1, 99])
        clipped: Floats = ratio.clip(low, high)
        return clipped

    features = {
        "intercept": np.ones(len(age)),
        "log_short_term_debt_ratio": np.log(winsorised(a["42/48"] / a["10/49"]) + 0.05),
        "log_cash_to_current_assets": np.log(winsorised((a["50/53"] + a["54/58"]) / a["29/58"]) + 0.05),
        "gross_operating_return": winsorised((a["9901"] + a["630"]) / a["10/49"]),
        "interest_burden": winsorised(a["65"] / a["10/49"]),
        "log_age": np.log(age),
        "is_small": _size_class(a) == 0,
        "is_medium": _size_class(a) == 1,
        "distributes_profit": a["694/7"] > 0,
        "has_negative_cash_flow": a["9904"] + a["630"] < 0,
    }
    with (resources.DBT_PROJECT / "registry" / "published_coefficients.csv").open() as file:
        terms = {row["term"]: float(row["coefficient"]) for row in csv.DictReader(file) if row["model"] == "nbb_2011"}
    score = sum(
        weight * np.prod([features[name] for name in term.split("*")], axis=0) for term, weight in terms.items()
    )
    probability: Floats = expit(score)
    return probability


def _day(year: int | NDArray[np.int64]) -> NDArray[np.int64]:
    """The first of January, in days since 1970."""
    return (np.asarray(year) - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)


def _pair(failing: pd.DataFrame, doomed: pd.DataFrame) -> pd.DataFrame:
    """Within an age and size, the riskiest accounts go to the company that is closest to its failure."""
    group = ["founded", "size"]
    ranked = [frame.assign(rank=frame.groupby(group)["order"].rank(method="first")) for frame in (failing, doomed)]
    return ranked[0].merge(ranked[1], on=[*group, "rank"])


def make_register(companies: int, years: tuple[int, int], seed: int) -> pa.Table:
    first, last = years
    if companies < 1 or seed < 0 or not FIRST_YEAR <= first <= last <= LAST_YEAR - 4:
        raise FinhealthError(
            f"Give at least one company, a seed of 0 or more, and years A:B from {FIRST_YEAR} to {LAST_YEAR - 4}."
        )
    random = np.random.default_rng(seed)
    founded = first - np.ceil(random.gamma(1.6, 8.5, companies)).astype(np.int64).clip(1, 110)
    late = random.random(companies) < min(0.3, 0.02 * (last - first))
    founded[late] = random.integers(first, max(last, first + 1), late.sum())
    traits = Traits(random, companies)
    failed_on = np.full(companies, _NEVER)
    size, gone = np.zeros(companies, np.intp), np.zeros(companies, bool)
    parts = []
    for year in range(first, last + 1):
        traits.advance()
        filers = np.flatnonzero(~gone & (founded < year))
        if not len(filers):
            continue
        closing = int(_day(year + 1)) - 1
        accounts = draw_accounts(traits.of(filers), random)
        probability = _failure_probability(accounts, year - founded[filers] + 1)
        fails = random.random(len(filers)) < probability
        gone[filers[fails]] = True

        offered = np.flatnonzero(fails & (random.random(len(filers)) < 0.7))
        doomed = np.flatnonzero((failed_on > closing) & (failed_on < _NEVER))
        pairs = _pair(
            pd.DataFrame(
                {
                    "row": offered,
                    "founded": founded[filers[offered]],
                    "size": _size_class(accounts)[offered],
                    "order": -probability[offered],
                }
            ),
            pd.DataFrame(
                {"company": doomed, "founded": founded[doomed], "size": size[doomed], "order": failed_on[doomed]}
            ),
        )
        filers[pairs["row"]] = pairs["company"]
        fresh = filers[fails & (failed_on[filers] == _NEVER)]
        has_filed = (year > first) & (founded[fresh] < year - 1)
        earliest = np.where(has_filed, _day(year) + _HORIZON, closing + 1)
        failed_on[fresh] = random.integers(earliest, closing + _HORIZON + 1)
        size[filers] = _size_class(accounts)
        parts.append((year, filers, accounts))
    return _as_table(parts, founded, failed_on, random)


def _as_table(
    parts: list[tuple[int, Indices, Accounts]],
    founded: NDArray[np.int64],
    failed_on: NDArray[np.int64],
    random: np.random.Generator,
) -> pa.Table:
    company = np.concatenate([filers for _, filers, _ in parts])
    year = np.concatenate([np.full(len(filers), year) for year, filers, _ in parts])
    amounts = {code: np.concatenate([accounts[code] for *_, accounts in parts]) / 100 for code in parts[0][2]}
    count = len(founded)

    def dates(days: NDArray[np.int64]) -> pa.Array:
        return pa.array(days.astype(np.int32), mask=days == _NEVER).cast(pa.date32())

    def chosen(words: str, weights: list[float] | None = None) -> pa.Array:
        choices = words.split()
        return pa.array(choices).take(random.choice(len(choices), count, p=weights)[company])

    return pa.table(
        {
            "company_id": pa.array([f"SYN{number:07}" for number in range(1, count + 1)]).take(company),
            "name": pa.array([f"Synthetic company {number}" for number in range(1, count + 1)]).take(company),
            "fiscal_year": year,
            "start_date": dates(_day(year)),
            "format": pa.array(["abbreviated", "full"]).take((amounts["10/49"] >= 3.65e6).astype(int)),
            "legal_form": chosen("NV BV CV", [0.35, 0.62, 0.03]),
            "founded_on": dates((_day(founded) + random.integers(0, 360, count))[company]),
            "nace": chosen(_ACTIVITIES),
            "postal_code": chosen(_POSTAL_CODES),
            "failed_on": dates(failed_on[company]),
        }
        | {code: pa.array(values, mask=values == 0) for code, values in amounts.items()}
    )

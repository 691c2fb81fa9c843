"""A synthetic sales ledger: invoices that customers pay more or less late, as they stand open on any day."""

from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np
import pandas as pd

_DAYS_OF_SALES = 240
_TERM = 30
_INVOICES_EACH = 24


def make_invoices(customers: Mapping[str, str | None], last_day: date, seed: int) -> pd.DataFrame:
    """`customers` has each one's name and its company's id, if that is known. The last invoice is of `last_day`."""
    random, count = np.random.default_rng(seed), len(customers)
    sizes = random.lognormal(8, 0.8, count)
    # Most pay on time, and a few have stopped paying.
    habits = random.choice([-4, 0, 12, 40, 150], count, p=[0.4, 0.33, 0.15, 0.08, 0.04])
    owner = np.repeat(np.arange(count), _INVOICES_EACH)
    issued = np.datetime64(last_day) - random.integers(0, _DAYS_OF_SALES, len(owner))
    signs = np.where(random.random(len(owner)) < 0.04, -0.3, 1)
    invoices = pd.DataFrame(
        {
            "customer_id": [f"C{place + 1:04}" for place in owner],
            "name": np.array(list(customers))[owner],
            "company_id": np.array(list(customers.values()))[owner],
            "due_date": issued + _TERM,
            "exposure": (signs * sizes[owner] * random.lognormal(0, 0.4, len(owner))).round(2),
            "credit_limit": 1000 * np.ceil(sizes * 9 / 1000)[owner],
            "issued_on": issued,
            "paid_on": issued + _TERM + habits[owner] + random.integers(-5, 6, len(owner)),
        }
    ).sort_values(["issued_on", "customer_id"], ignore_index=True)
    invoices.insert(3, "invoice", [f"F{number + 1:05}" for number in invoices.index])
    return invoices


def open_on(invoices: pd.DataFrame, day: date) -> pd.DataFrame:
    is_open = (invoices["issued_on"] <= pd.Timestamp(day)) & (invoices["paid_on"] > pd.Timestamp(day))
    return invoices[is_open].drop(columns=["issued_on", "paid_on"]).sort_values(["customer_id", "invoice"])


def month_end_before(day: date) -> date:
    return day.replace(day=1) - timedelta(1)

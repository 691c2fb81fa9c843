"""Three public sets of accounts with failures, with the ratios and splits on which peers were measured."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import finhealth_db

US_FORMULAS = {
    "net_income_to_assets": "net_income / positive(total_assets)",
    "ebit_to_assets": "ebit / positive(total_assets)",
    "liabilities_to_assets": "total_liabilities / positive(total_assets)",
    "working_capital_to_assets": "(current_assets - current_liabilities) / positive(total_assets)",
    "current_cover": "current_assets / positive(current_liabilities)",
    "quick_cover": "(current_assets - inventories) / positive(current_liabilities)",
    "cash_flow_to_liabilities": "(net_income + depreciation) / positive(total_liabilities)",
    "revenue_to_assets": "revenue / positive(total_assets)",
    "receivable_days": "365 * receivables / positive(revenue)",
    "log_assets": "log10(total_assets)",
    "retained_earnings_to_assets": "retained_earnings / positive(total_assets)",
    "long_term_debt_to_assets": "long_term_debt / positive(total_assets)",
    "current_liabilities_to_assets": "current_liabilities / positive(total_assets)",
}


@dataclass(frozen=True)
class Study:
    features: list[str]
    # The arguments of `fit` that part the rows, and the same as SQL on `features` joined to `filing_extras`.
    split: dict[str, Any]
    part: str

    def table(self, db: finhealth_db.Client) -> pd.DataFrame:
        return db.sql(
            f"select filing_id, failed, {self.part} as part, {', '.join(self.features)}"
            " from features join filing_extras using (company_id, closing_date) order by filing_id"
        )


def load_us(db: finhealth_db.Client, folder: Path) -> Study:
    db.load(folder / "us_listed.csv.gz", set={"currency": "USD"})
    db.add_features(US_FORMULAS)
    part = "case when fiscal_year <= 2011 then 'train' when fiscal_year >= 2015 then 'test' end"
    return Study(list(US_FORMULAS), {"train": (1999, 2011), "test": (2015, 2018)}, part)


def load_poland(db: finhealth_db.Client, folder: Path) -> Study:
    """The statements have no dates, so any one year will do."""
    file = folder / "poland_5year.csv"
    db.load(file, set={"fiscal_year": 2010})
    db.build()
    return Study(
        [f"extra_{name}" for name in pd.read_csv(file, nrows=0).columns[3:]], {"split": "split"}, "extras ->> 'split'"
    )


def load_slovakia(db: finhealth_db.Client, folder: Path) -> Study:
    """The peers did not get its first two columns, sector and roi_pct."""
    file = folder / "slovakia.csv.gz"
    db.load(file)
    db.build()
    return Study(
        [f"extra_{name}" for name in pd.read_csv(file, nrows=0).columns[6:]], {"split": "split"}, "extras ->> 'split'"
    )


STUDIES = {"US": load_us, "Poland": load_poland, "Slovakia": load_slovakia}


def as_accounts(folder: Path) -> pd.DataFrame:
    """The three sets as one table of amounts. Those that have only ratios get a total of 1."""
    us, poland, slovakia = (
        pd.read_csv(folder / name) for name in ("us_listed.csv.gz", "poland_5year.csv", "slovakia.csv.gz")
    )
    items = ["total_assets", "total_liabilities", "current_assets", "current_liabilities", "retained_earnings"]
    us = us[["company_id", "fiscal_year", "failed", *items, "inventories", "net_income", "ebit", "depreciation"]]
    polish_debts = poland.working_capital_to_assets / (poland.current_ratio - 1)
    poland = poland[["company_id", "failed"]].assign(
        fiscal_year=2010,
        total_assets=1,
        total_liabilities=poland.liabilities_to_assets,
        current_assets=polish_debts * poland.current_ratio,
        current_liabilities=polish_debts,
        retained_earnings=poland.retained_earnings_to_assets,
        net_income=poland.net_income_to_assets,
        ebit=poland.ebit_to_assets,
        inventories=polish_debts * (poland.current_ratio - poland.quick_ratio),
        depreciation=poland.cash_flow_to_liabilities * poland.liabilities_to_assets - poland.net_income_to_assets,
    )
    slovak_debts = slovakia.current_liabilities_days / slovakia.asset_turnover_days
    slovakia = slovakia[["company_id", "fiscal_year", "failed"]].assign(
        total_assets=1,
        total_liabilities=slovakia.debt_to_assets_pct / 100,
        current_assets=slovak_debts * slovakia.current_ratio,
        current_liabilities=slovak_debts,
        inventories=slovak_debts * (slovakia.current_ratio - slovakia.quick_ratio),
        # The set lacks them, so for Altman's model equity stands in.
        retained_earnings=1 - slovakia.debt_to_assets_pct / 100,
        net_income=slovakia.roa_pct / 100,
        ebit=slovakia.roi_pct / 100,
    )
    table = pd.concat({"US": us, "Poland": poland, "Slovakia": slovakia}, names=["source"]).reset_index("source")
    table["company_id"] = table["source"] + "-" + table["company_id"].astype(str)
    return table.replace([np.inf, -np.inf], np.nan).round(8).reset_index(drop=True)

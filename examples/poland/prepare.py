"""Prints 13 ratios of the Polish bankruptcy data (Tomczak, Zięba and Tomczak 2016) as CSV: prepare.py 5year.arff"""

import sys

import pandas as pd
from scipy.io import arff

# By the source's numbers. Its ratios 21, 27 and 37 are left out, because their gaps give the outcome away.
RATIOS = {
    1: "net_income_to_assets",
    2: "liabilities_to_assets",
    3: "working_capital_to_assets",
    4: "current_cover",
    6: "retained_earnings_to_assets",
    7: "ebit_to_assets",
    9: "revenue_to_assets",
    10: "equity_to_assets",
    26: "cash_flow_to_liabilities",
    29: "log_assets",
    40: "cash_cover",
    44: "receivable_days",
    46: "quick_cover",
}

if __name__ == "__main__":
    source = pd.DataFrame(arff.loadarff(sys.argv[1])[0])
    table = pd.DataFrame(
        {
            "company_id": source.index,
            "failed": source["class"].astype(int),
            "split": ["test" if row % 10 < 3 else "train" for row in source.index],
            **{name: source[f"Attr{number}"] for number, name in RATIOS.items()},
        }
    )
    table.to_csv(sys.stdout, index=False)

"""A plain reading of the model, by rubric code and in exact fractions. It shares nothing with the product."""

import math
from collections import defaultdict
from fractions import Fraction

# Vivet (2011), annex 3.
BOUNDS = {
    "equity_ratio": (-1.25, 0.99), "self_financing": (-2, 0.9), "debt_ratio": (0.01, 2.22),
    "short_term_debt_ratio": (0, 1.8), "long_term_debt_ratio": (0, 1.05), "financial_debt_ratio": (0, 1.09),
    "bank_debt_ratio": (0, 0.98), "bank_share_of_debt": (0, 0.98), "bank_share_of_short_term_debt": (0, 0.79),
    "interest_burden": (0, 0.12), "cash_flow_to_debt": (-0.74, 7.53), "cash_flow_to_short_term_debt": (-1.42, 14.07),
    "cash_flow_to_assets": (-0.37, 0.59), "current_ratio": (0.01, 96.91), "quick_ratio": (0, 111.14),
    "net_cash_to_assets": (-0.54, 0.91), "cash_to_assets": (0, 0.91), "cash_to_current_assets": (0, 1),
    "overdue_tax_ratio": (0, 0.09), "gross_return_on_assets": (-0.32, 0.74), "net_return_on_assets": (-0.43, 0.65),
    "gross_operating_return": (-0.33, 0.66), "net_operating_return": (-0.43, 0.58),
    "net_profit_to_assets": (-0.48, 0.49), "value_added_to_assets": (-0.17, 1.72),
}  # fmt: skip
CLASS_FLOORS = [6.99, 5.66, 4.88, 4.22, 3.22, 2.53, 1.93, 1.52, 1.12]
RATES_3Y = [0.09, 0.22, 0.46, 0.94, 2.35, 5.58, 10.20, 15.32, 20.01, 26.25]
REQUIRED = {"29/58": "current_assets", "54/58": "cash_at_bank", "42/48": "current_liabilities", "9901": "operating_result", "630": "depreciation", "9904": "net_income"}  # fmt: skip
FULL, SMALL = ("m02", "m82"), ("m01", "m81", "m07", "m87")


def total_of(r, formula):
    words = ["+", *formula.split()]
    return sum(r[code] if sign == "+" else -r[code] for sign, code in zip(words[::2], words[1::2], strict=True))


def amounts(given, full):
    r = defaultdict(Fraction, {code: Fraction(amount) for code, amount in given.items()})
    r["9901"] += r["66A"] - r["76A"]
    r["635/7"] = r["635/8"] or r["635/7"]
    r["694/6"] = r["694/6"] or r["694/7"] or total_of(r, "694 + 695 + 696 + 697")
    for code in ("662", "663", "762"):
        r[code] = r[code] or r[code + "0"] + r[code + "1"]
    r["written_off"] = (r["8079"] + r["8279"]) or r["630"]
    r["cash"] = r["50/53"] + r["54/58"]
    r["interest"] = r["650" if full else "65"]
    income = r["70/74"] or (
        r["70/76A"] - r["76A"] if r["70/76A"] or "70" not in given else total_of(r, "70 + 71 + 72 + 74")
    )
    r["value_added"] = r["9900"] - r["76A"] if "9900" in given else income - total_of(r, "740 + 60 + 61")
    if full:
        common = "630 + 631/4 + 635/7 + 651 + 6560 - 6561 + 660 + 661 + 662 - 760 - 761 - 762 + 663 - 9125 - 780 + 680"
        r["bank"] = total_of(r, "173 + 8831 + 430/8")
        r["cash_flow"] = total_of(r, f"9904 + 6501 + {common}")
        r["ebit"] = total_of(r, "9904 + 650 + 653 - 9126 + 9134")
    else:
        common = "written_off + 631/4 + 635/7 + 8475 - 8089 - 8289 - 8485 - 9125 - 780 + 680"
        r["bank"] = total_of(r, "172/3 + 42 + 430/8")
        r["cash_flow"] = total_of(r, f"9904 + 656 + {common}")
        r["ebit"] = total_of(r, "9904 + 65 - 9126 + 67/77")
    r["ebitda"] = r["ebit"] + total_of(r, common)
    return r


FORMULAS = {
    "equity_ratio": ("10/15", "10/49"),
    "self_financing": ("13 + 14", "10/49"),
    "debt_ratio": ("16 + 17 + 42/48", "10/49"),
    "short_term_debt_ratio": ("42/48", "10/49"),
    "long_term_debt_ratio": ("16 + 17", "10/49"),
    "financial_debt_ratio": ("170/4 + 42 + 43", "10/49"),
    "bank_debt_ratio": ("bank", "10/49"),
    "bank_share_of_debt": ("bank", "16 + 17 + 42/48"),
    "bank_share_of_short_term_debt": ("430/8", "42/48"),
    "interest_burden": ("interest", "10/49"),
    "cash_flow_to_debt": ("cash_flow", "16 + 17/49"),
    "cash_flow_to_short_term_debt": ("cash_flow", "42/48"),
    "cash_flow_to_assets": ("cash_flow", "10/49"),
    "current_ratio": ("3 + 40/41 + cash + 490/1", "42/48 + 492/3"),
    "quick_ratio": ("40/41 + cash", "42/48"),
    "net_cash_to_assets": ("cash - 43", "10/49"),
    "cash_to_assets": ("cash", "10/49"),
    "cash_to_current_assets": ("cash", "29/58 - 29"),
    "overdue_tax_ratio": ("9072 + 9076", "10/49"),
    "gross_return_on_assets": ("ebitda", "10/49"),
    "net_return_on_assets": ("ebit", "10/49"),
    "gross_operating_return": ("9901 + 630 + 631/4 + 635/7", "10/49"),
    "net_operating_return": ("9901 + 9125", "10/49"),
    "net_profit_to_assets": ("9904", "10/49"),
    "value_added_to_assets": ("value_added", "10/49"),
}


def ratios(r):
    return {
        name: float(total_of(r, top) / total_of(r, bottom)) if total_of(r, bottom) else None
        for name, (top, bottom) in FORMULAS.items()
    }


def age_at(founded, closing):
    if founded is None:
        return 12
    years = 1
    while (founded.year + years, founded.month, founded.day) < (closing.year, closing.month, closing.day):
        years += 1
    return years


def features(r, form, age, bounds=BOUNDS):
    f = {
        name: None if value is None else min(max(value, bounds[name][0]), bounds[name][1])
        for name, value in ratios(r).items()
    }
    for name in (
        "debt_ratio",
        "short_term_debt_ratio",
        "current_ratio",
        "quick_ratio",
        "cash_to_assets",
        "cash_to_current_assets",
    ):
        f[f"log_{name}"] = None if f[name] is None else math.log(max(f[name], 0) + 0.05)
    size = 1 if r["10/49"] < 250_000 else 2 if r["10/49"] < 5_000_000 else 3
    age_class = 1 if age <= 5 else 2 if age <= 10 else 3
    has_capital = form not in ("m81", "m82", "m87")
    return f | {
        "has_negative_cash_flow": r["cash_flow"] < 0,
        "has_negative_equity": r["10/15"] < 0,
        "has_net_loss": r["9904"] < 0,
        "has_overdue_tax": r["9072"] + r["9076"] > 0,
        "has_bank_debt": total_of(r, "172/3 + 173 + 430/8") > 0,
        "distributes_profit": r["694/6"] > 0,
        "pays_dividend": r["694"] > 0,
        "equity_below_half_capital": r["10/15"] < r["100"] / 2 if has_capital else None,
        "equity_below_quarter_capital": r["10/15"] < r["100"] / 4 if has_capital else None,
        "log_total_assets": math.log(r["10/49"]) if r["10/49"] > 0 else None,
        "is_small_format": form in SMALL,
        "size_class": size, "is_small": size == 1, "is_medium": size == 2, "is_large": size == 3,
        "age": age, "log_age": math.log(age), "age_class": age_class,
        "is_young": age_class == 1, "is_established": age_class == 2, "is_mature": age_class == 3,
    }  # fmt: skip


def exclusions(r, form, legal_form, days):
    tolerance = max(5, r["10/49"] / 1000)
    failing = {
        "format": form not in FULL + SMALL,
        "legal_form": legal_form not in (None, "NV", "BV", "CV"),
        "too_small": r["10/49"] < 50_000,
        "period_length": days is not None and not 358 <= days <= 372,
        "no_current_assets": r["29/58"] - r["29"] <= 0,
        "no_short_term_debt": min(r["42/48"], r["42/48"] + r["492/3"], r["16"] + r["17/49"]) <= 0,
        "unbalanced": max(abs(r["20/58"] - r["10/49"]), abs(total_of(r, "10/15 + 16 + 17/49 - 10/49"))) > tolerance,
    }
    return [reason for reason, fails in failing.items() if fails]


def score(f):
    debt, cash, returns = f["log_short_term_debt_ratio"], f["log_cash_to_current_assets"], f["gross_operating_return"]
    small, burns = f["is_small"], f["has_negative_cash_flow"]
    return (
        -4.1932 + 1.4215 * debt - 0.6263 * cash - 2.0465 * returns - 0.4098 * f["log_age"]
        + 8.8396 * f["interest_burden"] + 1.3334 * small + 0.5963 * f["is_medium"] - 0.7297 * f["distributes_profit"]
        + 0.2796 * burns + 0.2603 * small * cash + 1.1987 * small * returns - 0.4276 * burns * debt + 0.1760 * debt * cash
    )  # fmt: skip


def health_class(value):
    return next((number for number, floor in enumerate(CLASS_FLOORS, 1) if -value >= floor), 10)

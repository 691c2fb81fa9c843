"""A plain reading of the other published models, by rubric code and with the papers' own names for variables."""

import math

from nbb_reference import amounts, total_of

DKK = 7.46038
DANISH_BOUNDS = {
    "adj_roa": (-82, 67),
    "solvency": (-242, 99.5),
    "reduced_liquidity": (-176, 154),
    "debt_ratio": (0, 2.82),
}
INVESTMENT = "8029 + 8169 + 8365 - 8039 - 8179 - 8375 + 8229 + 8425 - 8239 - 8435 - 8099 - 8299 - 8495 + 8109 + 8309 + 8505 - 8545"


def minimum_capital(legal_form, year):
    """In kroner, on 31 December."""
    private = {0: 125_000, 2010: 80_000, 2014: 50_000, 2019: 40_000, 2025: 20_000}
    law = {0: 500_000, 2018: 400_000} if legal_form == "NV" else private
    return law[max(start for start in law if start <= year)]


def within_fallback_bounds(values):
    clipped = dict(values)
    for name, (lower, upper) in DANISH_BOUNDS.items():
        if values.get(name) is not None:
            clipped[name] = min(max(values[name], lower), upper)
    return clipped


def divide(top, bottom):
    return float(top / bottom) if bottom else None


def ooghe_fractions(r, full):
    """The sign, numerator and denominator of ratios 3 to 18. None where a ratio is unknown."""

    def t(formula):
        return total_of(r, formula)

    if full:
        for code in INVESTMENT.split()[::2]:
            r[code] = sum(r[code[:3] + digit] for digit in "0123456789")
    bought = t("60 + 61") if full else r["60/61"]
    leverage = None
    if t("17 + 42/48"):
        leverage = t("9903 + 780 - 680 + 65 - 9126") / r["10/49"] - t("65 - 9126 - 656 - 6560 + 6561") / t("17 + 42/48")
    return {
        3: (1, r["value_added"], r["value_added"] + bought) if bought else None,
        4: (1, r["value_added"], r["62"]),
        5: None if leverage is None else (1, leverage, 1),
        6: (1, r["ebit"], r["10/49"]),
        7: (1, r["9904"], r["10/15"]),
        8: (1, r["cash_flow"], r["10/15"]),
        9: (1, t("13 + 14"), r["10/49"]),
        10: (1, r["10/15"], r["10/49"]),
        11: (1, t("9061 + 9062"), t("17 + 42/48")),
        12: (-1, r["430/8"], r["42/48"]),
        13: (1, r["cash_flow"], t("16 + 17/49")),
        14: (1, r["cash_flow"] - t(INVESTMENT), t("170/4 + 42 + 43")),
        15: (-1, t("9072 + 9076"), r["45"]),
        16: (1, t("29/58 - 29"), t("42/48 + 492/3")),
        17: (1, t("51/53 + 54/58") if full else t("cash - 8721"), r["10/49"]),
        18: (1, t("cash - 43"), t("29/58 - 29")),
    }


def squeezed(sign, top, bottom):
    if bottom > 0:
        return 0.5 + 0.5 * math.tanh(sign * top / bottom / 2)
    return 1 if sign * top > 0 else 0 if sign * top < 0 else 0.5


def variables(model, case):
    """The values of a model's terms for one filing. Danish ratios are not clipped, and have no sector median."""
    full = case["full"]
    r = amounts(case["amounts"], full)

    def over(top, bottom="10/49"):
        return divide(total_of(r, top), total_of(r, bottom))

    if model == "ov82":
        stocks = "32 + 33 + 37" if full else "3"
        x4 = 0 if total_of(r, stocks) == total_of(r, "3 + 40/41 + 490/1") == 0 else over(stocks, "3 + 40/41 + 490/1")
        short = "42/48 + 492/3"
        return {
            "X1": over("13 + 14"),
            "X2": over("9072 + 9076", short),
            "X3": over("54/58", "29/58 - 29"),
            "X4": x4,
            "X5": over("430/8", short),
        }
    if model.startswith("altman"):
        r["market"] = case["market_value"] or 0
        x4 = (
            over("10/15", "16 + 17/49")
            if model != "altman_z"
            else case["market_value"] and over("market", "16 + 17/49")
        )
        x5 = over("70") if full or "70" in case["amounts"] else None
        return {"X1": over("29/58 - 29 - 42/48 - 492/3"), "X2": over("13 + 14"), "X3": over("ebit"), "X4": x4, "X5": x5}
    if model.startswith("bdp"):
        r["group"] = case["group_loans"] or 0
        debt = total_of(r, "170/4 + 42 + 43") > 0
        return {
            "div": over("17 + 42/48 - group"),
            "efa": over("10/15 + group - 21/28"),
            "liq": over("cash"),
            "roa": over("9904"),
            "dfin": debt,
            "output_gap": case["output_gap"],
        }
    if model.startswith("dn"):
        minimum = minimum_capital(case["legal_form"], case.get("year", 2020))
        return {
            "adj_roa": 100 * over("9901"), "solvency": 100 * over("10/15"), "size": math.log(r["10/49"] * DKK / 1000),
            "reduced_liquidity": over("42/48", "9901"), "debt_ratio": over("42/48"), "new_company": case["age"] <= 5,
            "remark": bool(case["remark"]), "corporate_form": case["legal_form"] == "BV",
            "capital_base_reduction": r["9904"] < 0 and (r["10/15"] + r["9904"]) * DKK < minimum,
        }  # fmt: skip
    found = {}
    for number, parts in ooghe_fractions(r, full).items():
        found[f"L{number}"] = parts and squeezed(*parts)
        found[f"R{number}"] = parts and (divide(*parts[1:]) or 0)
    return found


def score(model, coefficients, case):
    values = within_fallback_bounds(variables(model, case)) | {"intercept": 1}
    if any(values[term] is None for term in coefficients):
        return None
    total = sum(weight * values[term] for term, weight in coefficients.items())
    return 0.5 + 0.5 * math.tanh(total / 2) if model.startswith("logit_m") else total

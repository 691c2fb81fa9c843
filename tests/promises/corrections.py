"""The results that a release got wrong, and that are corrected on purpose. Each is left out as narrowly as it can be."""


def _right_score(row):
    """The Danish minimum capital was 125,000 kroner in every year. That gave this filing a false shortfall."""
    return (row["company_id"], row["fiscal_year"], row["model"]) != ("SYN0000027", 2021, "dn_2004_sector")


def _right_summary(row):
    return (row["fiscal_year"], row["model"]) != (2021, "dn_2004_sector")


def _right_features(row):
    """That shortfall, and a current ratio so high that Zmijewski's model took it for distress."""
    filing = row["company_id"], row["fiscal_year"]
    return filing not in [("SYN0000027", 2021), ("SYN0000023", 2020), ("SYN0000023", 2021)]


# For each relation, which of its rows to compare.
_IN_VERSION_0_1 = {
    **dict.fromkeys(
        ["scores", "stored_scores", "stored_scores__stored", "score_contributions", "analyst.all_scores"], _right_score
    ),
    **dict.fromkeys(
        ["score_percentiles__stored", "int_backtests__stored", "int_score_spreads__stored"], _right_summary
    ),
    **dict.fromkeys(["monitoring", "monitoring__stored"], _right_summary),
    **dict.fromkeys(["published_features", "analyst.all_published_features"], _right_features),
    # That score also moves the percentiles of its year.
    "model_comparison": lambda row: row["fiscal_year"] != 2021,
    # In a year with few filings, the Danish ratios were not clipped at all.
    "dn_bounds_by_year__stored": lambda row: not row["no_bounds"],
    "winsor_bounds": lambda row: row["bounds_source"] != "fallback",
    # These stated no horizon, and now do.
    "model_labels": lambda row: not row["model"].startswith(("dn_", "bdp_")),
    # Their descriptions follow the corrections.
    "feature_catalogue": lambda row: (
        row["name"] not in ("dn_has_capital_shortfall", "zmijewski_liquidity", "general_ebit_return")
    ),
}
RIGHT_IN_THE_RELEASE = {
    "ac1bc5c": _IN_VERSION_0_1
    | {
        # It overlooked that a company had failed. The portfolio `trade` has one such debtor, and `default` has none.
        "watchlist": lambda row: row["flag"] != "failed",
        "portfolio_risk": lambda row: row["company_id"] != "SYN0000012",
        "portfolio_summary": lambda row: row["portfolio"] != "trade",
        # It left unknown values out of the stability index, judged every model on one label, and had no row for
        # what it could not measure.
        "monitoring": lambda row: (
            row["measure"] not in ("stability", "auc", "observed_to_expected") and row["value"] is not None
        ),
    },
    "839e7d0": _IN_VERSION_0_1,
}
# With no value, these follow Danish law on the closing date.
CORRECTED_DEFAULTS = {"minimum_capital_private": None, "minimum_capital_public": None}

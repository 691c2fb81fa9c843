"""Filings from abroad beside Belgian ones. No statistic may mix countries, and no sum may mix currencies."""

import numpy as np
import pandas as pd
import pytest
from helpers import words_of

import finhealth_db
from finhealth_db.wording import Words

DECILES = "bdp_discriminant_occurrence_total"
# A French id that happens to pass for a Belgian enterprise number.
LOOKALIKE = "0405404273"
BELGIAN_ROWS = {
    **dict.fromkeys(
        [
            "financial_health",
            "scores",
            "features",
            "published_features",
            "model_comparison",
            "score_reasons",
            "score_changes",
        ],
        "company_id like 'SYN%'",
    ),
    **dict.fromkeys(["peer_ratios", "filing_facts", "company_health"], "company_id like 'SYN%'"),
    **dict.fromkeys(["winsor_bounds", "class_shares", "class_migration"], "country = 'BE'"),
    "monitoring": "model = 'nbb_2011' and measure like '%share'",
}


def belgian_rows(db):
    return {
        view: db.api.sql(f"select * from {view} as v where {chosen} order by v::text")
        for view, chosen in BELGIAN_ROWS.items()
    }


def synthetic(companies, years, seed, prefix="SYN"):
    rows = finhealth_db.synth(companies, years, seed=seed)
    return rows.assign(company_id=rows.company_id.str.replace("SYN", prefix), employees=1 + rows.index % 7)


@pytest.fixture(scope="module")
def mixed(embedded):
    """Belgians, then many Danes in kroner, and a few French in euros or dollars. `before` has the Belgians' rows."""
    for db in embedded.lend(embedded.template):
        db.api.load(synthetic(60, (2019, 2020), 3))
        db.rows("update companies set country = 'BE' where company_id < 'SYN000002'")
        db.rows("update models set active_version = 1 where model = %s", DECILES)
        db.api.build(settings={"minimum_population": 20, "minimum_peers": 5, "primary_models": "nbb_2011,dn_2004"})
        db.before = belgian_rows(db)

        french = synthetic(4, (2020, 2020), 5, "F")
        french.loc[french.index[0], "company_id"] = LOOKALIKE
        french["currency"] = np.where(np.arange(len(french)) < 2, "EUR", "USD")
        owed = pd.DataFrame({"company_id": ["SYN0000001", "D0000001", LOOKALIKE], "exposure": [100, 20, 3]})
        at_home = owed[:1].assign(portfolio="home")
        db.api.load(synthetic(60, (2020, 2021), 4, "D").assign(currency="DKK"), french, owed, at_home)
        db.rows(
            "update companies set country = case when company_id like 'D%' then 'DK' else 'FR' end,"
            " postal_code = '2100' where company_id not like 'SYN%'"
        )
        db.rows("call refresh_statistics()")
        yield db


@pytest.mark.slow
def test_filings_from_abroad_move_nothing_belgian(mixed):
    scored = mixed.before["scores"].groupby("model").score.count()
    assert scored.index.tolist() == [DECILES, "dn_2004", "nbb_2011"] and scored.min() >= 20
    for view, rows in belgian_rows(mixed).items():
        assert len(rows), view
        pd.testing.assert_frame_equal(rows, mixed.before[view], rtol=1e-12, obj=view)


@pytest.mark.slow
def test_the_flagship_covers_belgian_companies_and_those_of_no_stated_country(mixed):
    rows = mixed.api.sql(
        "select coalesce(country, '') as country, score, split_part(reasons, ',', 1) as first, status, bounds_source"
        " from financial_health join companies using (company_id)"
    )
    abroad = rows[rows.country.isin(["DK", "FR"])]
    assert set(zip(abroad.status, abroad["first"], abroad.bounds_source, strict=True)) == {
        ("out_of_scope", "country", "published")
    }
    assert set(rows.dropna(subset="score").country) == {"", "BE"}


@pytest.mark.slow
def test_ratios_from_abroad_are_clipped_at_the_papers_bounds(mixed):
    rows = mixed.api.sql(
        "select ratios.equity_ratio as raw, features.equity_ratio as clipped"
        " from ratios join features using (filing_id) where ratios.company_id like 'D%'"
    )
    # Annex 3 of Vivet (2011).
    np.testing.assert_allclose(rows.clipped, rows.raw.clip(-1.25, 0.99))


@pytest.mark.slow
def test_danish_bounds_come_from_the_filings_of_one_country(mixed):
    rows = mixed.api.sql(
        "select country, 100 * equity / total_assets as raw, dn_solvency, reasons from key_figures"
        " join published_features using (filing_id) join scores using (filing_id)"
        " where model = 'dn_2004' and status <> 'out_of_scope' and key_figures.fiscal_year = 2020"
    )
    danes, french = rows[rows.country == "DK"], rows[rows.country == "FR"]
    lower, upper = danes.raw.quantile([0.01, 0.99])
    np.testing.assert_allclose(danes.dn_solvency, danes.raw.clip(lower, upper))
    assert mixed.row(
        "select lower_bound, upper_bound from winsor_bounds"
        " where (country, fiscal_year, feature) = ('DK', 2020, 'dn_solvency')"
    ) == pytest.approx({"lower_bound": lower, "upper_bound": upper})
    np.testing.assert_allclose(french.dn_solvency, french.raw.clip(-242, 99.5))
    assert french.reasons.str.contains("no_bounds,.*sector_median_assumed").any()


@pytest.mark.slow
def test_means_per_employee_keep_to_one_country_and_currency(mixed):
    rows = mixed.api.sql(
        "select fiscal_year, coalesce(country, 'BE') as country, currency, value_added / employees as per_head,"
        " ooghe_value_added_per_employee as shown from key_figures join published_features using (filing_id, fiscal_year)"
    )
    groups = rows.groupby(["fiscal_year", "country", "currency"]).per_head
    assert groups.ngroups == 6
    np.testing.assert_allclose(rows.shown, rows.per_head / groups.transform("mean"), equal_nan=False)


@pytest.mark.slow
def test_peers_medians_and_deciles_are_those_of_the_country(mixed):
    rows = mixed.api.sql(
        "select value, median, paper_median, sector, fiscal_year from peer_ratios where country = 'DK'"
        " and ratio = 'equity_ratio' and sector is not null"
        " and filing_id in (select filing_id from filing_facts where status <> 'out_of_scope')"
    )
    np.testing.assert_allclose(rows["median"], rows.groupby(["fiscal_year", "sector"]).value.transform("median"))
    assert len(rows) > 50 and rows.paper_median.isna().all()

    sources = "select distinct country, reference_source from score_reasons join companies using (company_id)"
    assert mixed.rows(f"{sources} where country <> 'BE' order by 1") == [
        {"country": "DK", "reference_source": "own_year"},
        {"country": "FR", "reference_source": "typical"},
    ]
    classes = mixed.api.sql(
        "select country, health_class from scores join companies using (company_id)"
        f" where model = '{DECILES}' and fiscal_year = 2020 and score is not null"
    )
    assert classes.query("country == 'FR'").health_class.isna().all()
    assert set(classes.query("country == 'DK'").health_class) == set(range(1, 11))


@pytest.mark.slow
def test_a_year_of_classes_does_not_read_the_medians(mixed):
    assert "median_companies" not in str(mixed.column("explain select * from filing_facts where fiscal_year = 2020"))


@pytest.mark.slow
def test_the_marts_show_the_country_and_no_belgian_region_abroad(mixed):
    for view in [
        "company_details",
        "company_standing",
        "company_health",
        "filing_facts",
        "key_figures",
        "portfolio_risk",
    ]:
        assert set(mixed.column(f"select country from {view} where company_id = 'D0000001'")) == {"DK"}, view
    assert mixed.column("select distinct country from company_health order by 1") == ["BE", "DK", "FR", None]
    assert mixed.column("select distinct region from company_details where country <> 'BE'") == [None]
    totals = "select sum(share) from class_shares where dimension = 'all' group by model, country, fiscal_year"
    assert np.allclose(mixed.column(totals), 1)


@pytest.mark.slow
def test_a_portfolio_that_reaches_abroad_is_split_by_country_and_adds_up_only_euros(mixed):
    rows = mixed.rows("select * from portfolio_summary where dimension = 'country' order by member")
    assert [(row["portfolio"], row["member"], row["exposure"]) for row in rows] == [
        ("default", "BE", 100),
        ("default", "DK", 20),
        ("default", "FR", 3),
    ]
    assert rows[1]["expected_loss"] > 0 and rows[1]["debt_at_risk"] is None
    assert "Denmark" in mixed.cli("portfolio", "default", "--format", "table").stdout
    assert "each one's own currency" in mixed.cli("portfolio", "default", "--change", "9901-=100").stderr


@pytest.mark.slow
def test_reports_name_the_country_and_apply_nothing_belgian_abroad(mixed, tmp_path):
    def report(*arguments):
        mixed.cli("report", *arguments, "--out", tmp_path / "page.html")
        return words_of((tmp_path / "page.html").read_text(encoding="utf-8"))

    french = report("company", LOOKALIKE)
    assert f"Number {LOOKALIKE} Country France" in french
    assert "There are no peers" in french and "Newer ones may exist" in french and "not a Belgian company" in french
    assert not [
        word for word in ("Belgium", "Belgian companies", "Flanders", "Lower quartile", "overdue") if word in french
    ]

    danes = mixed.value("select count(score) from filing_facts where country = 'DK' and fiscal_year = 2020")
    mixed.rows("update companies set nace = null where company_id = 'D0000002'")
    assert f"all {danes} scored filings of 2020 from its country" in report("company", "D0000002", "--year", "2020")
    assert "Per land" in (page := report("portfolio", "default", "--lang", "nl")) and "Denemarken" in page
    assert "By country" not in report("portfolio", "home")


def test_reasons_abroad_leave_out_belgian_conditions_and_rubrics():
    row = {"status": "out_of_scope", "reasons": "country,legal_form,currency,unbalanced"}
    assert Words("fr").reasons(row) == ["pas une entreprise belge", "le bilan n'est pas équilibré"]
    row = {"status": "missing_input", "reasons": "net_income"}
    assert Words().reasons(row | {"country": None}) == ["needs result for the year (9904)"]
    assert Words().reasons(row | {"country": "GB"}) == ["needs result for the year"]

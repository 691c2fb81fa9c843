"""One row of an export holds several filings, which the loader must keep apart."""

EXPORT = """\
Mark,Company name,BvD ID number,Total assets th EUR 2021,Total assets th EUR 2020,Cash flow th EUR 2021,Cash flow th EUR 2020
1,Alfa,BE0405404273,{},100,2,1
2,Beta,DK15231599,400,300,4,3
"""


def test_each_year_of_a_row_is_stored_and_replaced_on_its_own(db, tmp_path):
    (path := tmp_path / "orbis.csv").write_text(EXPORT.format(200))
    assert db.api.load(path).rows_stored[0] == 4
    path.write_text(EXPORT.format(250))
    assert db.api.load(path).rows_stored[0] == 1
    stored = db.rows("""
        select company_id, fiscal_year, total_assets, extras -> 'cash_flow' as cash_flow
        from filings join statements using (filing_id) join filing_extras using (company_id, closing_date)
        where is_current order by 1, 2
    """)
    assert [tuple(row.values()) for row in stored] == [
        ("0405404273", 2020, 100_000, 1000),
        ("0405404273", 2021, 250_000, 2000),
        ("DK15231599", 2020, 300_000, 3000),
        ("DK15231599", 2021, 400_000, 4000),
    ]


def test_a_compustat_company_with_no_country_is_not_belgian_and_may_get_one_later(db, tmp_path, caplog):
    def countries(text, **options):
        (path := tmp_path / "compustat.csv").write_text(text)
        db.api.load(path, **options)
        return [tuple(row.values()) for row in db.rows("select company_id, country from companies order by 1")]

    assert countries("gvkey,fyear,at\n1,2020,5\n") == [("GVKEY000001", "ZZ")]
    assert "which are stored with the country ZZ" in caplog.text
    assert countries("gvkey,fyear,at\n1,2020,5\n", set={"country": "US"}) == [("GVKEY000001", "US")]
    assert countries("gvkey,fyear,fic,at\n1,2021,,6\n2,2021,,7\n3,2021,BEL,8\n") == [
        ("GVKEY000001", "US"),
        ("GVKEY000002", "ZZ"),
        ("GVKEY000003", "BE"),
    ]
    assert countries("gvkey,fyear,fic,at\n4,2021,Atlantis,6\n")[-1] == ("GVKEY000004", "ZZ")
    assert "is not a known country, so the row is stored with the country ZZ" in caplog.text
    assert "Belgi" not in caplog.text

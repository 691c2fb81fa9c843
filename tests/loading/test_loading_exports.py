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

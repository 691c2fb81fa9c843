-- Years in which a table leaves an input of the flagship blank in nearly every row. A blank is nil,
-- so such a year is scored as if its companies paid no interest, say, or had no cash.
with shares as (
    select
        source_number,
        fiscal_year_of(closing_date) as fiscal_year,
        count(*) as filings,
        count(*) filter (
            where greatest(abs(interest_expense), abs(financial_charges), abs(total_financial_charges)) = 0
        )
            as interest,
        count(*) filter (where cash_at_bank = 0) as cash,
        count(*) filter (where depreciation = 0) as depreciation,
        count(*) filter (where operating_result = 0) as operating_result,
        count(*) filter (where net_income = 0) as net_income
    from staged_filings
    where has_amounts and not is_complete
    group by 1, 2
)

select
    source_number,
    input,
    string_agg(fiscal_year::text, ', ' order by fiscal_year) as years
from shares
cross join
    lateral (
        values
        ('the interest (650, 65 or 65/66B)', interest), ('54/58', cash), ('630', depreciation),
        ('9901', operating_result), ('9904', net_income)
    ) as inputs (input, blanks)
where filings >= 20 and blanks >= 0.9 * filings
group by source_number, input
order by source_number, input

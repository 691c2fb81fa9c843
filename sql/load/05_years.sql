-- A year with no date joins the company's filing that closes in that year, or the last of them, whichever comes first.
-- Only a company with a closing on another day than 31 December is concerned, which spares most rows of a large load.
create temporary table closings on commit drop as
with odd_years as (
    select
        company_id,
        fiscal_year_of(closing_date) as fiscal_year
    from staged_filings
    where closing_date <> make_date(fiscal_year_of(closing_date), 12, 31)
    union
    select
        company_id,
        fiscal_year
    from filings
    where
        closing_date <> make_date(fiscal_year, 12, 31)
        and company_id in (select company_id from staged_filings)
)

select
    company_id,
    fiscal_year,
    closing_date,
    start_date,
    date_source,
    source_number,
    row_number
from staged_filings
cross join fiscal_year_of(closing_date) as fiscal_year
inner join odd_years using (company_id, fiscal_year)
union all
select
    company_id,
    fiscal_year,
    closing_date,
    start_date,
    date_source,
    null as source_number,
    null as row_number
from filings
inner join odd_years using (company_id, fiscal_year);

analyze closings;

-- The years that this load has a row for, and in which some row or filing has no date and another has one.
create temporary table joined_years on commit drop as
select
    company_id,
    make_date(fiscal_year, 12, 31) as year_end,
    max(closing_date) filter (where date_source is distinct from 'year') as closing_date,
    (min(array[source_number, row_number]) filter (where source_number is not null))[1] as source_number,
    (min(array[source_number, row_number]) filter (where source_number is not null))[2] as row_number
from closings
group by company_id, fiscal_year
having
    count(source_number) > 0
    and bool_or(date_source = 'year')
    and not bool_or(closing_date = make_date(fiscal_year, 12, 31) and date_source is distinct from 'year');

-- A year that starts after that date is another period.
delete from joined_years as joined
using closings
where
    (closings.company_id, closings.closing_date) = (joined.company_id, joined.year_end)
    and closings.start_date > joined.closing_date;

analyze joined_years;

update staged_filings as staged set closing_date = joined.closing_date, date_source = 'other_filing'
from joined_years as joined
where (staged.company_id, staged.closing_date) = (joined.company_id, joined.year_end);

update filings as stored
set
    closing_date = joined.closing_date,
    date_source = 'other_filing',
    version = stored.version + (
        select coalesce(max(dated.version), 0) from filings as dated
        where (dated.company_id, dated.closing_date) = (joined.company_id, joined.closing_date)  -- noqa: RF01
    )
from joined_years as joined
where (stored.company_id, stored.closing_date) = (joined.company_id, joined.year_end);

-- The label and the extra columns go along. They are deleted and inserted, since an undo finds a row by its key.
with moved as (
    delete from filing_extras as own
    using joined_years as joined
    where (own.company_id, own.closing_date) = (joined.company_id, joined.year_end)
    returning
        own.company_id, joined.closing_date, own.failed, own.auditor_remark, own.group_loans,
        own.market_value_of_equity, own.extras
)

insert into filing_extras as stored (
    company_id, closing_date, failed, auditor_remark, group_loans, market_value_of_equity, extras
)
select * from moved
on conflict (company_id, closing_date) do update
    set
        failed = coalesce(stored.failed, excluded.failed),
        auditor_remark = coalesce(stored.auditor_remark, excluded.auditor_remark),
        group_loans = coalesce(stored.group_loans, excluded.group_loans),
        market_value_of_equity = coalesce(stored.market_value_of_equity, excluded.market_value_of_equity),
        extras = coalesce(excluded.extras || stored.extras, stored.extras, excluded.extras);

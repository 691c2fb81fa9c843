-- The first filings whose amounts contradict each other, in one load or in all, and how many there are.
with found as (
    select
        filing_id,
        company_id,
        closing_date,
        contradictions,
        total_assets as total,
        equity,
        total_liabilities,
        current_assets,
        current_liabilities,
        cash,
        count(*) over () as filings
    from int_amounts
    where
        contradictions is not null
        and filing_id in (
            select filings.filing_id from filings
            where %(load_id)s::bigint is null or filings.load_id = %(load_id)s
        )
    order by company_id, closing_date
    limit %(most)s
)

select
    found.*,
    statements.total_assets,
    statements.total_equity_and_liabilities
from found
inner join statements on found.filing_id = statements.filing_id
order by found.company_id, found.closing_date

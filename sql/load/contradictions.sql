-- The first filings whose amounts contradict each other, and how many there are. $1 is a load, or NULL for all.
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
        -- An array reaches the indexes, so a small load does not read every filing.
        and ($1::bigint is null or filing_id = any(array(
            select filings.filing_id from filings
            where filings.load_id = $1
        )))
    order by company_id, closing_date
    limit 5
)

select
    found.*,
    statements.total_assets,
    statements.total_equity_and_liabilities
from found
inner join statements on found.filing_id = statements.filing_id
order by found.company_id, found.closing_date

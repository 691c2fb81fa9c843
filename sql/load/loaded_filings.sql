-- The current filings that the load is about: its own, or those of its companies if it has none.
select filing_id
from filings
where
    is_current and (company_id, closing_date) in (select
        company_id,
        closing_date
    from staged_filings)
union all
select filing_id
from filings
where
    is_current
    and not exists (select from staged_filings)
    and company_id in (
        select company_id from staged_companies
        union all
        select company_id from staged_events
        union all
        select company_id from staged_activities
        union all
        select company_id from staged_register
    )

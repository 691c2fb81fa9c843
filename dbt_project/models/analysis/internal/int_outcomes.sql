-- For each filing of a company that ever failed: its next failure, and whether it had already ended.
select
    company_id,
    closing_date,
    failed_on,
    has_ended,
    failed_on is not null
    and coalesce(lead(closing_date) over (partition by model, company_id order by closing_date) >= failed_on, true)
        as is_last_account,
    model
from (
    select
        definitions.model,
        filings.company_id,
        filings.closing_date,
        min(case when events.event_date > filings.closing_date then events.event_date end) as failed_on,
        bool_or(events.event_date <= filings.closing_date and events.event in ('bankruptcy', 'failure')) as has_ended
    from {{ ref('finhealth', 'stg_filings') }} as filings
    inner join {{ ref('finhealth', 'company_events') }} as events on filings.company_id = events.company_id
    cross join {{ ref('finhealth', 'int_label_definitions') }} as definitions
    where events.event = any(definitions.failure_events) and events.event_date <= definitions.as_of
    group by definitions.model, filings.company_id, filings.closing_date
) as next_failures

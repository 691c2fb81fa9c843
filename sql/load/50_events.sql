with given as (
    select
        source_number,
        row_number,
        company_id,
        event_date,
        event
    from staged_events
    union all
    select
        source_number,
        row_number,
        company_id,
        failed_on,
        'failure' as event
    from staged_companies
    union all
    select
        source_number,
        row_number,
        company_id,
        failed_on,
        'failure' as event
    from staged_filings
    where failed_on is not null
),

added as (
    insert into legal_events (company_id, event_date, event)
    select distinct
        company_id,
        event_date,
        event
    from given
    where event_date is not null
    on conflict do nothing
    returning company_id, event_date, event
)

insert into stored_rows
select
    source_number,
    row_number
from given inner join added using (company_id, event_date, event);

with added as (
    insert into legal_events (company_id, event_date, event)
    select distinct
        company_id,
        event_date,
        event
    from given_events
    where event_date is not null
    on conflict do nothing
    returning company_id, event_date, event
)

insert into stored_rows
select
    source_number,
    row_number
from given_events inner join added using (company_id, event_date, event);

drop view given_events;

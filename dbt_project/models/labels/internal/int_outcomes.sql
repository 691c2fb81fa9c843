-- For each company that ever failed: the dates of its failures in order, and the day on which it ended, if it has.
select
    events.company_id,
    definitions.model,
    {{ sorted_array('events.event_date') }} as failure_dates,
    min(case when events.event in ('bankruptcy', 'failure') then events.event_date end) as ended_on
from {{ ref('finhealth', 'company_events') }} as events
cross join {{ ref('finhealth', 'int_label_definitions') }} as definitions
where {{ is_element('events.event', 'definitions.failure_events') }} and events.event_date <= definitions.as_of
group by definitions.model, events.company_id

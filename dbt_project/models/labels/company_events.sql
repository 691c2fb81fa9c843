select
    events.company_id,
    events.event_date,
    events.event,
    {{ is_element('events.event', 'settings.failure_events') }} as is_failure
from {{ table('legal_events') }} as events
cross join {{ ref('finhealth', 'int_label_settings') }} as settings

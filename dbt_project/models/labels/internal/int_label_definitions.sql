-- The row whose model is '' has the settings. Each active model has a row with its own label.
-- A model's own as-of date holds until the setting as_of says how far the events are complete now.
with wanted as (
    select
        {{ typed("''", 'text') }} as model,
        {{ null_of('text') }} as label,
        {{ null_of('integer') }} as horizon_days,
        {{ null_of('date') }} as as_of,
        {{ comma_list(null_of('text')) }} as failure_events
    union all
    select
        own.model,
        own.label,
        own.label_days as horizon_days,
        own.as_of,
        {{ comma_list('own.failure_events') }} as failure_events
    from {{ ref('finhealth', 'model_labels') }} as own
    inner join {{ table('models') }} as models
        on own.model = models.model and own.model_version = models.active_version
)

select
    wanted.model,
    coalesce(wanted.label, 'failed') as label,
    coalesce(wanted.horizon_days, settings.horizon_days) as horizon_days,
    case
        when wanted.as_of is null or {{ live_setting('as_of') }} is not null then settings.as_of
        else least(wanted.as_of, {{ today() }})
    end as as_of,
    coalesce(wanted.failure_events, settings.failure_events) as failure_events,
    exists(
        select 1 from {{ ref('finhealth', 'company_events') }} as events
        where {{ is_element('events.event', 'coalesce(wanted.failure_events, settings.failure_events)') }}
    ) as has_failures
from wanted
cross join {{ ref('finhealth', 'int_label_settings') }} as settings
-- This makes PostgreSQL work each row out once, and not once for each filing.
order by wanted.model

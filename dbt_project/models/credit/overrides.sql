-- Every override that was ever made, and what has become of it.
{% set is_overridden = is_among('company_id', 'select made.company_id from ' ~ table('class_overrides') ~ ' as made') %}
with health as (
    select * from {{ ref('finhealth', 'company_health') }}
    where {{ is_overridden }}
),

known as (
    select * from {{ ref('finhealth', 'company_standing') }}
    where {{ is_overridden }}
)

select
    recorded.override_id,
    recorded.company_id,
    known.company_name,
    recorded.override_class,
    recorded.model,
    recorded.model_version,
    recorded.model_class,
    health.health_class,
    recorded.reason,
    recorded.author,
    recorded.ends_on,
    case
        when recorded.override_id < max(recorded.override_id) over (partition by recorded.company_id) then 'replaced'
        when running.override_id is null then 'ended'
        when {{ override_holds('running', 'health', 'known') }} then 'holds'
        when known.standing <> 'active' then 'beaten_by_standing'
        else 'other_model'
    end as state,
    {{ override_needs_review('running', 'health') }} as needs_review,
    recorded.recorded_at,
    recorded.recorded_by
from {{ table('class_overrides') }} as recorded
left join {{ ref('finhealth', 'int_overrides') }} as running on recorded.override_id = running.override_id
left join health on recorded.company_id = health.company_id
left join known on recorded.company_id = known.company_id

-- Severity 1 is what has happened, 2 a grave sign in the accounts, 3 worth a look, and 4 minor (all ours).
-- Late accounts are minor where the data simply ends.
{% do config(schema='internal') if is_package() %}
{% set followed_years = 'select * from ' ~ ref('finhealth', 'int_followed_years') %}
-- PostgreSQL expects few rows from this view and from company_standing. Unless both come sorted, it joins them
-- by comparing every row of one with every row of the other.
with health as (
    select {{ unique_on('company_id, chosen_model, chosen_version') }} *
    from {{ ref('finhealth', 'int_chosen_health') }}
),

ledgers as (
    select {{ unique_on('company_id') }}
        company_id,
        min(case when flag = 'overdue' then severity end) as overdue,
        min(case when flag = 'over_limit' then severity end) as over_limit
    from {{ ref('finhealth', 'ledger_flags') }}
    group by company_id
),

-- Each flag is a column, which holds its severity, or NULL if the flag is not raised.
severities as (
    select
        choices.chosen_model,
        choices.chosen_version,
        known.company_id,
        known.company_name,
        known.country,
        health.fiscal_year,
        health.health_class,
        health.model,
        health.class_count,
        known.standing,
        case when known.standing <> 'active' then 1 end as impaired,  -- This flag is named after the standing.
        case when known.later_event_on is not null then 2 end as later_event,
        case
            when health.outlook = 'vulnerable' then 2
            when {{ override_holds('overrides', 'health', 'known') }} and overridden.outlook = 'vulnerable' then 2
        end as vulnerable,
        case when health.equity < 0 then 2 end as negative_equity,
        case
            when health.trend = 'worse' and health.outlook = 'vulnerable' then 2
            when health.health_class - health.previous_class >= 0.25 * health.class_count then 3
            when health.trend = 'worse' then 4
        end as downgrade,
        case when health.health_class is null and health.previous_model is not null then 3 end as lost_class,
        case
            when known.has_stale_accounts is not true then null
            when {{ is_among('health.fiscal_year', followed_years) }} then 3
            else 4
        end as late_accounts,
        ledgers.overdue,
        ledgers.over_limit,
        case when {{ override_needs_review('overrides', 'health') }} then 3 end as review_override,
        case
            when {{ override_holds('overrides', 'health', 'known') }} then overrides.override_class
            else health.health_class
        end as final_class
    from {{ ref('finhealth', 'company_standing') }} as known
    cross join {{ ref('finhealth', 'int_choices') }} as choices
    left join health using (chosen_model, chosen_version, company_id)
    left join ledgers using (company_id)
    left join {{ ref('finhealth', 'int_overrides') }} as overrides using (company_id)
    left join {{ ref('finhealth', 'health_classes') }} as overridden
        on
            overrides.model = overridden.model and overrides.model_version = overridden.model_version
            and overrides.override_class = overridden.health_class
    -- A whole register would flood the list with companies of which nothing else is loaded.
    where
        coalesce(known.last_closing_date, known.later_closing_date, known.standing_since, known.later_event_on)
        is not null
        or exists (
            select 1 from {{ ref('finhealth', 'int_exposures') }} as exposures
            where exposures.company_id = known.company_id
        )
)

select
    company_id,
    company_name,
    fiscal_year,
    health_class,
    flag,
    severity,
    model,
    class_count,
    country,
    chosen_model,
    chosen_version,
    final_class
from severities
{{ unpivot_rows('flags', ['flag', 'severity'], [
    ['standing', 'impaired'],
    ["'later_event'", 'later_event'],
    ["'vulnerable'", 'vulnerable'],
    ["'negative_equity'", 'negative_equity'],
    ["'downgrade'", 'downgrade'],
    ["'lost_class'", 'lost_class'],
    ["'late_accounts'", 'late_accounts'],
    ["'overdue'", 'overdue'],
    ["'over_limit'", 'over_limit'],
    ["'review_override'", 'review_override'],
]) }}
where severity is not null

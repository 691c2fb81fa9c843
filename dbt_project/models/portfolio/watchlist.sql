-- Severity 1 is what has happened, 2 a grave sign in the accounts, 3 worth a look, and 4 minor (all ours).
-- Late accounts are minor where the data simply ends.
{% do store('marts', by_company=true) %}
select
    known.company_id,
    known.company_name,
    health.fiscal_year,
    health.health_class,
    flags.flag,
    flags.severity,
    health.model,
    health.class_count,
    known.country
from {{ ref('finhealth', 'company_standing') }} as known
left join {{ ref('finhealth', 'company_health') }} as health on known.company_id = health.company_id
cross join
    lateral (
        values
        ('failed', known.standing = 'failed', 1),
        ('reorganising', known.standing = 'reorganising', 1),
        ('liquidation', known.standing = 'liquidation', 1),
        ('ceased', known.standing = 'ceased', 1),
        ('later_event', known.later_event_on is not null, 2),
        ('vulnerable', health.outlook = 'vulnerable', 2),
        ('negative_equity', health.equity < 0, 2),
        (
            'downgrade', health.trend = 'worse', case
                when health.outlook = 'vulnerable' then 2
                when health.health_class - health.previous_class >= 0.25 * health.class_count then 3
                else 4
            end
        ),
        ('lost_class', health.health_class is null and health.previous_model is not null, 3),
        (
            'late_accounts', known.has_stale_accounts, case
                when not known.has_stale_accounts then null  -- which spares counting the years
                when health.fiscal_year = any(array(select * from {{ ref('finhealth', 'int_followed_years') }})) then 3
                else 4
            end
        )
    ) as flags (flag, is_raised, severity)
where
    flags.is_raised
    -- A whole register would flood the list with companies of which nothing else is loaded.
    and (
        coalesce(known.last_closing_date, known.later_closing_date, known.standing_since, known.later_event_on)
        is not null
        or exists (
            select 1 from {{ table('exposures') }} as exposures
            where exposures.company_id = known.company_id
        )
    )

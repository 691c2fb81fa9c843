select
    known.company_id,
    known.company_name,
    health.fiscal_year,
    health.health_class,
    flags.flag,
    flags.severity
from {{ ref('finhealth', 'company_standing') }} as known
left join {{ ref('finhealth', 'company_health') }} as health on known.company_id = health.company_id
cross join
    lateral (
        values
        (1, 'failed', known.standing = 'failed'),
        (2, 'reorganising', known.standing = 'reorganising'),
        (3, 'liquidation', known.standing = 'liquidation'),
        (4, 'ceased', known.standing = 'ceased'),
        (5, 'later_event', known.later_event_on is not null),
        (6, 'vulnerable', health.health_class >= 6),
        (7, 'negative_equity', health.equity < 0),
        (8, 'downgrade', health.trend = 'worse'),
        (9, 'lost_class', health.health_class is null and health.previous_class is not null),
        (10, 'late_accounts', known.has_stale_accounts)
    ) as flags (severity, flag, is_raised)
where
    flags.is_raised
    -- A whole register would flood the list with companies of which nothing else is loaded.
    and (
        coalesce(known.last_closing_date, known.standing_since, known.later_event_on) is not null
        or exists (
            select 1 from {{ table('exposures') }} as exposures
            where exposures.company_id = known.company_id
        )
    )

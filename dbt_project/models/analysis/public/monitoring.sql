-- Each check gives a badness, and the levels at which it is amber and red. The levels are ours.
select
    measure,
    model,
    subject,
    fiscal_year,
    value,
    case when badness >= red then 'red' when badness >= amber then 'amber' else 'green' end as light,
    fiscal_year = max(fiscal_year) over (partition by measure, model, subject) as is_latest
from (
    select 'stability' as measure, model, subject, fiscal_year, value, value as badness, 0.1 as amber, 0.25 as red
    from {{ ref('finhealth', 'int_stability') }}
    union all
    select 'bounds_drift', null, feature, fiscal_year, drift, drift as badness, 0.25, 0.5
    from (
        select
            feature,
            fiscal_year,
            greatest(abs(lower_bound - lag(lower_bound) over by_year), abs(upper_bound - lag(upper_bound) over by_year))
            / nullif(lag(upper_bound - lower_bound) over by_year, 0) as drift
        from {{ ref('finhealth', 'winsor_bounds') }}
        where bounds_source = 'own_year'
        window by_year as (partition by population, feature order by fiscal_year)
    ) as drifts
    union all
    select checks.measure, model, 'score', fiscal_year, checks.value, checks.badness, checks.amber, checks.red
    from {{ ref('finhealth', 'int_backtests') }}
    cross join lateral (
        values
        ('auc', case when failures >= 10 then auc end, -auc, -0.75, -0.65),
        ('observed_to_expected', failures / expected, abs(failures - expected) / greatest(deviation, 1), 2, 3)
    ) as checks (measure, value, badness, amber, red)
    union all
    select checks.measure, model, 'status', fiscal_year, checks.value, checks.value as badness, checks.amber, checks.red
    from (
        select
            model,
            fiscal_year,
            avg(cast({{ finhealth.dummy("status = 'provisional'") }} as float8)) as provisional,
            avg(cast({{ finhealth.dummy('score is null') }} as float8)) as unscored
        from {{ ref('finhealth', 'scores') }}
        group by model, fiscal_year
    ) as shares
    cross join lateral (
        values ('provisional_share', provisional, 0.2, 0.5), ('unscored_share', unscored, 0.3, 0.5)
    ) as checks (measure, value, amber, red)
) as checked
where value is not null

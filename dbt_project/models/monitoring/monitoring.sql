-- Each check gives a badness, and the levels at which it is amber and red. The levels are ours.
-- A check with no badness is grey: what could not be measured is never green.
{% do store('marts') %}
{% set levels = described('monitoring').config.meta.get('levels', {}) %}
{% set fewest = levels.get('fewest_failures', 0) %}
with drifts as (
    select
        case when country = 'BE' then feature else feature || ' (' || country || ')' end as feature,
        fiscal_year,
        greatest(abs(lower_bound - lag(lower_bound) over by_year), abs(upper_bound - lag(upper_bound) over by_year))
            as moved,
        nullif(lag(upper_bound - lower_bound) over by_year, 0) as earlier_range
    from {{ ref('finhealth', 'winsor_bounds') }}
    where bounds_source = 'own_year'
    window by_year as (partition by population, country, feature order by fiscal_year)
),

spreads as (
    select
        model,
        subject,
        fiscal_year,
        value as stability,
        case when known > 0 then cast(provisional as {{ double() }}) / filings end as provisional,
        cast(filings - known as {{ double() }}) / filings as unscored
    from {{ ref('finhealth', 'int_stability') }}
),

backtests as (
    select
        model,
        fiscal_year,
        failures,
        expected,
        in_sample,
        own.label,
        case when own.label in ('failed', 'horizon', 'last-account') then own.horizon_days end as horizon_days,
        case when own.label <> 'given' then own.as_of end as as_of,
        case when failures >= {{ fewest }} then auc end as firm_auc,
        abs(failures - expected) / greatest(deviation, 1) as surprise
    from {{ ref('finhealth', 'int_backtests') }} as measured
    inner join {{ ref('finhealth', 'int_label_definitions') }} as own using (model)
),

without_labels as (
    select
        checks.measure,
        model,
        checks.subject,
        fiscal_year,
        checks.value,
        checks.amber,
        checks.red
    from spreads
    {{ unpivot_rows('checks', ['measure', 'subject', 'value', 'amber', 'red'], [
        ["'stability'", 'spreads.subject', 'stability', 0.1, 0.25],
        ["'provisional_share'", "'status'", 'provisional', 0.2, 0.5],
        ["'unscored_share'", "'status'", 'unscored', 0.3, 0.5],
    ]) }}
    where model is not null or checks.measure = 'stability'
    union all
    select
        'bounds_drift' as measure,
        null as model,
        feature as subject,
        fiscal_year,
        moved / earlier_range as value,
        0.25 as amber,
        0.5 as red
    from drifts
    where moved is not null
),

checked as (
    select
        checks.measure,
        model,
        'score' as subject,
        fiscal_year,
        checks.value,
        checks.amber,
        checks.red,
        checks.badness,
        label,
        horizon_days,
        as_of,
        in_sample
    from backtests
    -- A handful of failures can show that a model is wrong, but not that it is right.
    {{ unpivot_rows('checks', ['measure', 'value', 'amber', 'red', 'badness'], [
        ["'auc'", 'firm_auc', -0.75, -levels.get('red_auc', 0), '-firm_auc'],
        [
            "'observed_to_expected'", 'failures / expected', 2, levels.get('red_deviations', 0),
            'case when surprise >= 2 or greatest(failures, expected) >= ' ~ fewest ~ ' then surprise end',
        ],
    ]) }}
    union all
    select
        measure,
        model,
        subject,
        fiscal_year,
        value,
        amber,
        red,
        value as badness,
        null as label,
        null as horizon_days,
        null as as_of,
        null as in_sample
    from without_labels
)

select
    measure,
    model,
    subject,
    fiscal_year,
    value,
    case
        when badness >= red then 'red'
        when badness >= amber then 'amber'
        when badness is not null then 'green'
        else 'grey'
    end as light,
    fiscal_year = coalesce(
        max(case when badness is not null then fiscal_year end) over one_check, max(fiscal_year) over one_check
    ) as is_latest,
    label,
    horizon_days,
    as_of,
    in_sample
from checked
window one_check as (partition by measure, model, subject)

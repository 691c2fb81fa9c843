-- Each active model is judged on its own label. A year that has filings outside its sample is judged on those alone.
-- The AUC is the Mann-Whitney statistic, with ties at their mean rank.
-- The three sources are stacked, since PostgreSQL expects one row from a join of them and then takes minutes.
with stacked as (
    select
        model,
        fiscal_year,
        filing_id,
        case when higher_is_riskier then score else -score end as risk,
        float8larger(probability, 1e-100) as probability,
        cast(null as integer) as outcome,
        false as in_sample
    from {{ ref('finhealth', 'scores') }}
    union all
    select
        model,
        fiscal_year,
        filing_id,
        null as risk,
        null as probability,
        case label
            when 'horizon' then failed_within_horizon
            when 'last-account' then failed_after_last_account
            when 'given' then failed_as_given
            when 'occurrence' then failed_occurrence
            when 'entry' then failed_entry
            else failed
        end as outcome,
        false as in_sample
    from {{ ref('finhealth', 'int_labels') }}
    where model <> ''
    union all
    select
        samples.model,
        samples.fiscal_year,
        samples.filing_id,
        null as risk,
        null as probability,
        null as outcome,
        true as in_sample
    from {{ ref('finhealth', 'int_model_samples') }} as samples
    inner join {{ table('models') }} as models
        on samples.model = models.model and samples.model_version = models.active_version
    where samples.part = 'train'
),

labelled as (
    select
        model,
        fiscal_year,
        max(risk) as risk,
        max(probability) as probability,
        case when max(risk) is not null then max(outcome) end as failed,
        bool_or(in_sample) as in_sample
    from stacked
    group by model, fiscal_year, filing_id
    having max(outcome) is not null
),

ranked as (
    select
        *,
        rank() over (partition by model, fiscal_year, in_sample order by risk)
        + (count(*) over (partition by model, fiscal_year, in_sample, risk) - 1) / 2.0 as rank
    from labelled
),

measured as (
    select distinct on (model, fiscal_year)
        model,
        fiscal_year,
        in_sample,
        sum(failed) as failures,
        (sum(failed * rank) - sum(failed) * (sum(failed) + 1) / 2.0) / nullif(sum(failed) * sum(1 - failed), 0) as auc,
        sum(probability) as expected,
        sqrt(sum(probability * (1 - probability))) as deviation
    from ranked
    group by model, fiscal_year, in_sample
    order by model, fiscal_year, in_sample
)

select
    model,
    fiscal_year,
    failures,
    cast(auc as float8) as auc,
    expected,
    deviation,
    label,
    case when label in ('failed', 'horizon', 'last-account') then horizon_days end as horizon_days,
    case when label <> 'given' then as_of end as as_of,
    in_sample
from measured
inner join {{ ref('finhealth', 'int_label_definitions') }} using (model)

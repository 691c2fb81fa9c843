-- Each active model is judged on its own label. A year that has filings outside its sample is judged on those alone.
-- The AUC is the Mann-Whitney statistic, with ties at their mean rank.
-- The three sources are stacked, since PostgreSQL expects one row from a join of them and then takes minutes.
{% do store('marts', by_year=true) %}
{% if not is_package() %}-- depends_on: {{ ref('finhealth', 'int_label_digests') }}{% endif %}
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
        outcome,
        false as in_sample
    from {{ ref('finhealth', 'int_own_labels') }}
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
)

select distinct on (model, fiscal_year)
    model,
    fiscal_year,
    sum(failed) as failures,
    cast(
        (sum(failed * rank) - sum(failed) * (sum(failed) + 1) / 2.0) / nullif(sum(failed) * sum(1 - failed), 0)
        as float8
    ) as auc,
    sum(probability) as expected,
    sqrt(sum(probability * (1 - probability))) as deviation,
    in_sample
from ranked
group by model, fiscal_year, in_sample
order by model, fiscal_year, in_sample

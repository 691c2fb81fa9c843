-- Each active model is judged on its own label. A year that has filings outside its sample is judged on those alone.
-- The AUC is the Mann-Whitney statistic, with ties as half. Every figure follows the version's sampling weights.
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
        false as in_sample,
        cast(null as float8) as weight,
        cast(null as float8) as failure_weight
    from {{ ref('finhealth', 'scores') }}
    union all
    select
        model,
        fiscal_year,
        filing_id,
        null as risk,
        null as probability,
        outcome,
        false as in_sample,
        null as weight,
        null as failure_weight
    from {{ ref('finhealth', 'int_own_labels') }}
    union all
    select
        samples.model,
        samples.fiscal_year,
        samples.filing_id,
        null as risk,
        null as probability,
        null as outcome,
        coalesce(samples.part = 'train', false) as in_sample,
        samples.weight,
        samples.failure_weight
    from {{ ref('finhealth', 'int_model_samples') }} as samples
    inner join {{ table('models') }} as models
        on samples.model = models.model and samples.model_version = models.active_version
    where samples.part = 'train' or coalesce(samples.weight, samples.failure_weight) is not null
),

labelled as (
    select
        model,
        fiscal_year,
        max(risk) as risk,
        max(probability) as probability,
        case when max(risk) is not null then max(outcome) end as failed,
        bool_or(in_sample) as in_sample,
        coalesce(max(weight), 1) * coalesce(max(failure_weight) * nullif(max(outcome), 0), 1) as weight,
        coalesce(max(failure_weight), 1) as failure_weight
    from stacked
    group by model, fiscal_year, filing_id
    having max(outcome) is not null and coalesce(max(weight), 1) > 0
),

ranked as (
    select
        *,
        sum(weight * (1 - failed)) over (partition by model, fiscal_year, in_sample order by risk)
        - sum(weight * (1 - failed)) over (partition by model, fiscal_year, in_sample, risk) / 2 as outranked
    from labelled
),

summed as (
    select
        model,
        fiscal_year,
        in_sample,
        sum(failed) as failures,
        sum(weight * failed * outranked) / nullif(sum(weight * failed) * sum(weight * (1 - failed)), 0) as auc,
        sum(weight * probability) as expected,
        sum(weight ^ 2 * probability * (1 - probability) * failed) as among_failures,
        sum(weight ^ 2 * probability * (1 - probability) * (1 - failed)) as among_survivors,
        -- How a failure is weighted beside a survivor of the same risk.
        coalesce(
            avg(weight) filter (where failed = 1)
            * sum(probability) filter (where failed = 0) / sum(weight * probability) filter (where failed = 0),
            max(failure_weight)
        ) as ratio,
        -- The unit in which the failures' weights add up to their number.
        coalesce(avg(weight) filter (where failed = 1), avg(weight * failure_weight)) as unit
    from ranked
    group by model, fiscal_year, in_sample
)

select distinct on (model, fiscal_year)
    model,
    fiscal_year,
    failures,
    auc,
    expected / unit as expected,
    -- If the model is right, a row adds p(1 - p) to the variance, times its weights as a failure and as a survivor.
    sqrt(among_failures / ratio + among_survivors * ratio) / unit as deviation,
    in_sample
from summed
order by model, fiscal_year, in_sample

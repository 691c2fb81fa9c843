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
        {{ at_least('probability', '1e-100') }} as probability,
        {{ null_of('integer') }} as outcome,
        false as in_sample,
        {{ null_of('double') }} as weight,
        {{ null_of('double') }} as failure_weight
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
    inner join {{ ref('finhealth', 'int_shared_labels') }} using (labelled_as)
    where outcome is not null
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
        cast(sum(failed) as bigint) as failures,
        sum(weight * failed * outranked) / nullif(sum(weight * failed) * sum(weight * (1 - failed)), 0) as auc,
        sum(weight * probability) as expected,
        sum(power(weight, 2) * probability * (1 - probability) * failed) as among_failures,
        sum(power(weight, 2) * probability * (1 - probability) * (1 - failed)) as among_survivors,
        -- How a failure is weighted beside a survivor of the same risk.
        coalesce(
            avg(case when failed = 1 then weight end)
            * sum(case when failed = 0 then probability end)
            / sum(case when failed = 0 then weight * probability end),
            max(failure_weight)
        ) as ratio,
        -- The unit in which the failures' weights add up to their number.
        coalesce(avg(case when failed = 1 then weight end), avg(weight * failure_weight)) as unit,
        row_number() over (partition by model, fiscal_year order by in_sample) as preference
    from ranked
    group by model, fiscal_year, in_sample
)

select
    model,
    fiscal_year,
    failures,
    auc,
    expected / unit as expected,
    -- If the model is right, a row adds p(1 - p) to the variance, times its weights as a failure and as a survivor.
    sqrt(among_failures / ratio + among_survivors * ratio) / unit as deviation,
    in_sample
from summed
where preference = 1

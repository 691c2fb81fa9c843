-- The active models on one scale. A filter on the filing, the company or the year passes through the window.
select
    *,
    cast(count(risk_percentile) over filing as integer) as models_compared,
    avg(risk_percentile) over filing as mean_percentile,
    max(risk_percentile) over filing - min(risk_percentile) over filing as spread,
    risk_percentile - avg(risk_percentile) over filing as gap,
    max(risk_percentile) over filing - min(risk_percentile) over filing > 0.495 as models_disagree
from (
    select
        scores.filing_id,
        scores.company_id,
        scores.fiscal_year,
        scores.closing_date,
        scores.model,
        scores.model_version,
        scores.status,
        scores.health_class,
        scores.class_count,
        cast(100 - {{ hundredths_below('scores') }} as {{ double() }}) / 100
            as risk_percentile
    from {{ ref('finhealth', 'scores') }} as scores
    left join {{ ref('finhealth', 'stg_companies') }} as companies on scores.company_id = companies.company_id
    left join {{ ref('finhealth', 'score_percentiles') }} as percentiles
        on
            scores.model = percentiles.model
            and scores.model_version = percentiles.model_version
            and scores.fiscal_year = percentiles.fiscal_year
            and {{ peer_country('companies') }} = percentiles.peer_country
) as ranked
window filing as (partition by filing_id, company_id, fiscal_year, closing_date)

-- depends_on: {{ ref('int_built_parts') }}
{{ config(materialized='stored', meta={'by_year': true, 'by_model': true}) }}
select
    fiscal_year,
    model,
    model_version,
    percentile_cont(array[{% for n in range(1, 100) %}{{ n / 100 }}{{ ', ' if not loop.last }}{% endfor %}])
    within group (order by case when higher_is_riskier then -score else score end) as health
from {{ ref('int_version_scores') }}
group by fiscal_year, model, model_version
having count(score) >= 10

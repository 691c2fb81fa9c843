-- depends_on: {{ ref('finhealth', 'int_version_scores') }}, {{ ref('finhealth', 'int_model_versions') }}
-- depends_on: {{ feature_source() }}
{% for form in model_forms() %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    {{ typed(text(form.model), 'text') }} as model,
    term,
    contribution,
    model_version
from {% call planned_late() %}{{ contributions(form) }}{% endcall %} as branch
union all
{% endfor %}
select
    {{ null_of('bigint') }} as filing_id,
    {{ null_of('text') }} as company_id,
    {{ null_of('integer') }} as fiscal_year,
    {{ null_of('date') }} as closing_date,
    {{ null_of('text') }} as model,
    {{ null_of('text') }} as term,
    {{ null_of('double') }} as contribution,
    {{ null_of('integer') }} as model_version
where false

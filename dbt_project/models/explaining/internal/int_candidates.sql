-- Each filing under the active version of each model in use that may take it.
-- A model's first form takes the filings, unless its active version has one of its other forms.
{% set forms = primary_forms() %}
{% set deciles = ref('finhealth', 'score_percentiles') %}
{% for form in forms %}
{% set scored = score_and_label(form, 'is_active', deciles, form.is_first, mart_columns() | list) %}
select
    {{ typed(text(form.model), 'text') }} as model,
    {{ models_in_use().index(form.model) }} as preference,
    branch.*
from {% call planned_late() %}{{ scored }}{% endcall %} as branch
where {{ may_take(form.model) }}
{% for other in forms if form.is_first and not other.is_first and other.model == form.model %}
    and not exists (
        select 1 from {{ ref('finhealth', 'int_model_versions') }} as versions
        where is_active and {{ form_key(other) }}
    )
{% endfor %}
{{ 'union all' if not loop.last }}
{% endfor %}

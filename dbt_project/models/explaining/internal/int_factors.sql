-- One row for each scored filing, built version and factor. A product of two features has two factors.
-- A package has no command with --model, so there only the models in use are explained.
-- depends_on: {{ feature_source() }}, {{ ref('finhealth', 'median_companies') }}
-- depends_on: {{ ref('finhealth', 'int_model_versions') }}
{% set declared = declared_reasons() %}
{% set forms = primary_forms() %}
{% do forms.extend(model_forms() | rejectattr('model', 'in', models_in_use())) if not is_package() %}
{% for form in forms %}
select
    {{ typed(text(form.model), 'text') }} as model,
    branch.*
from {% call planned_late() %}{{ factor_rows(form, declared) }}{% endcall %} as branch
{{ 'union all' if not loop.last }}
{% endfor %}

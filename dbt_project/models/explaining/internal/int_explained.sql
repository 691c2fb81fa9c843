-- One row for each filing and built model, with its score, what the marts group it by, and what explains the score.
-- A model's first form takes the filings, unless the version that is shown has one of its other forms.
-- depends_on: {{ feature_source() }}, {{ ref('finhealth', 'median_companies') }}
{% set forms, declared = primary_forms(and_others=not is_package()), declared_reasons() %}
{% set carried = ['sector', 'size_class', 'currency', 'total_assets', 'equity', 'financial_debt', 'country'] %}
{% for form in forms %}
select
    {{ typed(text(form.model), 'text') }} as model,
    branch.*
from {% call planned_late() %}{{ explained_filings(form, declared, carried) }}{% endcall %} as branch
{% for other in forms if form.is_first and not other.is_first and other.model == form.model %}
    {{ 'where' if loop.first else 'and' }} not exists (
        select 1 from {{ ref('finhealth', 'int_model_versions') }} as versions
        where {{ is_shown_version() }} and {{ form_key(other) }}
    )
{% endfor %}
{{ 'union all' if not loop.last }}
{% endfor %}

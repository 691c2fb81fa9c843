-- The features of the first study, then the extra columns and the user's own formulas.
-- depends_on: {{ ref('finhealth', 'int_custom_features') }}
{% set columns = [] %}
{% for name, feature in listed_features('features').items() %}
    {% do columns.append(feature.column ~ ' as ' ~ adapter.quote(name)) %}
{% endfor %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    {{ columns | join(', ') }}
from {{ features_from(['int_features'], custom_features()) }}

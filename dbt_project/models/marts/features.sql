-- The built-in features are those that features.yml describes.
{% set columns = [] %}
{% for name, feature in feature_catalogue().items() if feature.origin not in ('raw', 'published') %}
    {% do columns.append(feature.column ~ ' as ' ~ adapter.quote(name)) %}
{% endfor %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    {{ columns | join(', ') }}
from {{ ref('finhealth', 'int_custom_features') }}

-- The built-in features are those that features.yml describes.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date
    {%- for name in finhealth.feature_catalogue() if not name.startswith('raw_') %},
        {{ name }}
    {%- endfor %}
from {{ ref('int_features') }}

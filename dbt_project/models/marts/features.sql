-- The built-in features are those that features.yml describes.
{% set names = finhealth.feature_catalogue() | reject('in', finhealth.raw_ratios()) %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    {{ names | join(', ') }}
from {{ ref('int_features') }}

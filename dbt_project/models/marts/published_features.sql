-- The features of every study but the first.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    sector,
    dn_sector,
    staff_band,
    {{ listed_features('published_features') | join(', ') }}
from {{ ref('finhealth', 'int_custom_features') }}

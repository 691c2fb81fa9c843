{% set names = feature_catalogue().values() | selectattr('origin', 'eq', 'published') %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    sector,
    dn_sector,
    staff_band,
    {{ names | map(attribute='column') | join(', ') }}
from {{ ref('finhealth', 'int_lykke') }}

select
    company_id,
    company_name,
    fiscal_year,
    health_class
from {{ ref('finhealth', 'financial_health') }}
where health_class >= 6

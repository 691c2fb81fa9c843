select
    company_id,
    name as company_name,
    founded_on,
    legal_form,
    nace,
    postal_code,
    extras
from {{ source('finhealth', 'companies') }}

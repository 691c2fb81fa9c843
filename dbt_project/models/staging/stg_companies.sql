select
    company_id,
    name as company_name,
    founded_on,
    legal_form,
    legal_situation,
    nace,
    coalesce(nace_version, '2') as nace_version,
    postal_code,
    extras,
    country
from {{ table('companies') }} as companies

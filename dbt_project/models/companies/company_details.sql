select
    company_id,
    company_name,
    legal_form,
    founded_on,
    nace,
    case when nace is not null then nace_version end as nace_version,
    sector,
    postal_code,
    regions.region,
    country
from {{ ref('finhealth', 'int_companies') }} as companies
left join {{ ref('finhealth', 'int_regions') }} as regions using (company_id)

select
    company_id,
    name as company_name,
    founded_on,
    legal_form,
    legal_situation,
    nace,
    coalesce(nace_version, '2') as nace_version,
    postal_code,
    case
        when not {{ matches('postal_code', '^[1-9][0-9]{3}$') }} then null
        when postal_code < '1300' then 'Brussels'
        when postal_code < '1500' or postal_code between '4000' and '7999' then 'Wallonia'
        when postal_code >= '1500' then 'Flanders'
    end as region,
    extras
from {{ table('companies') }} as companies

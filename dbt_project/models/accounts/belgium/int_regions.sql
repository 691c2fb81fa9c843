-- The region of each Belgian company that has a Belgian postal code.
select
    company_id,
    case
        when country <> 'BE' or not {{ matches('postal_code', '^[1-9][0-9]{3}$') }} then null
        when postal_code < '1300' then 'Brussels'
        when postal_code < '1500' or postal_code between '4000' and '7999' then 'Wallonia'
        when postal_code >= '1500' then 'Flanders'
    end as region
from {{ ref('finhealth', 'stg_companies') }}

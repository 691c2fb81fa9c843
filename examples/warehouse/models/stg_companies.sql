select
    nummer as company_id,
    naam as name,
    opgericht as founded_on,
    case rechtsvorm when 'NV' then 'public_limited' when 'BV' then 'private_limited' else rechtsvorm end as legal_form,
    nace
from {{ source('raw', 'ondernemingen') }}

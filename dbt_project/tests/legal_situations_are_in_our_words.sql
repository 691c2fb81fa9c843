-- A situation such as failliet, left unmapped, would hide that the company has failed.
{{ config(enabled=is_package(), severity='warn') }}
select distinct legal_situation
from {{ ref('finhealth', 'stg_companies') }}
where legal_situation not in (
    'normal', 'bankrupt', 'reorganising', 'in_liquidation', 'merged_or_split', 'ceased', 'other'
)

-- A country such as France, left unmapped, is not the same as FR, and one such as "unknown" would count as abroad.
-- It only warns: a failed test on a user's table would make dbt skip their models too.
{{ config(enabled=is_package(), severity='warn') }}
select distinct country
from {{ ref('finhealth', 'stg_companies') }}
where not {{ matches('country', '^[A-Z]{2}$') }}

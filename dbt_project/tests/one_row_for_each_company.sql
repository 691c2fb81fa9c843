-- A company that a user's table has twice would have each of its filings twice, in the bounds too.
{{ config(enabled=is_package()) }}
select company_id
from {{ ref('finhealth', 'stg_companies') }}
where company_id is not null
group by company_id
having count(*) > 1

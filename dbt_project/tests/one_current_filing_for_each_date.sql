-- It reads only our own model: a failed test on a user's table would make dbt skip their models too.
select
    company_id,
    closing_date
from {{ ref('finhealth', 'stg_filings') }}
group by company_id, closing_date
having count(*) > 1 or company_id is null or closing_date is null

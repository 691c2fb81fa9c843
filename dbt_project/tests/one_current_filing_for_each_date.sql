select
    company_id,
    closing_date
from {{ source('finhealth', 'filings') }}
group by company_id, closing_date
having count(case when is_current then 1 end) <> 1

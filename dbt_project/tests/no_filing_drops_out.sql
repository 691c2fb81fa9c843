select filings.filing_id
from {{ ref('stg_filings') }} as filings
left join {{ ref('financial_health') }} as health on filings.filing_id = health.filing_id
where health.filing_id is null

select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    start_date,
    filed_on,
    form_code,
    currency,
    legal_form,
    coalesce(format, 'abbreviated') as format
from {{ source('finhealth', 'filings') }}
where is_current

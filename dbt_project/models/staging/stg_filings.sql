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
    format
from {{ table('filings') }} as filings
where is_current

-- Each filing with its Belgian format. One that states none counts as abbreviated (ours).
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
    coalesce(format, 'abbreviated') as format,
    -- m05 is the code of the associations' full format.
    coalesce(format in ('full', 'consolidated') or form_code = 'm05', false) as is_full
from {{ ref('finhealth', 'stg_filings') }}

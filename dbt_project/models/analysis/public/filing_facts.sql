{% set carried = ['sector', 'size_class', 'currency', 'total_assets', 'equity', 'financial_debt'] %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    status,
    reasons,
    score,
    probability,
    health_class,
    sector,
    size_class,
    regions.region,
    currency,
    total_assets,
    equity,
    financial_debt
from ({{ score_filings(flagship_form(), 'is_active', always=true, carried=carried) }}) as scored
left join {{ ref('finhealth', 'int_regions') }} as regions using (company_id)

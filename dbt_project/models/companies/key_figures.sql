-- A short balance sheet and income statement, with the amounts that the models read.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    start_date,
    (
        select filings.format from {{ ref('finhealth', 'stg_filings') }} as filings
        where filings.filing_id = amounts.filing_id and filings.company_id = amounts.company_id
    ) as format,
    legal_form,
    currency,
    revenue,
    value_added,
    staff_costs,
    depreciation,
    operating_result,
    interest,
    profit_before_tax,
    net_income,
    ebitda,
    cash_flow,
    employees,
    fixed_assets,
    current_assets,
    inventories,
    receivables,
    cash,
    total_assets,
    equity,
    total_liabilities,
    provisions,
    long_term_debt,
    current_liabilities,
    financial_debt,
    current_assets - long_term_receivables - current_liabilities - accrued_charges as working_capital,
    country
from {{ ref('finhealth', 'int_common') }} as amounts

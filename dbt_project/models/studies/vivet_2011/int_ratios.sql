-- The 25 ratios of Vivet (2011), annex 1, before winsorisation. NULL where the denominator is zero or unknown.
select
    *,
    -- Solvency
    {{ ratio('equity', 'total_assets') }} as raw_equity_ratio,  -- EQUITY
    {{ ratio('retained_earnings', 'total_assets') }} as raw_self_financing,  -- SELFIN
    {{ ratio('debt', 'total_assets') }} as raw_debt_ratio,  -- DEBT1
    {{ ratio('current_liabilities', 'total_assets') }} as raw_short_term_debt_ratio,  -- DEBT2
    {{ ratio('provisions + long_term_debt', 'total_assets') }} as raw_long_term_debt_ratio,  -- DEBT3
    {{ ratio('financial_debt', 'total_assets') }} as raw_financial_debt_ratio,  -- DEBT4
    {{ ratio('bank_debt', 'total_assets') }} as raw_bank_debt_ratio,  -- DEBT5
    {{ ratio('bank_debt', 'debt') }} as raw_bank_share_of_debt,  -- CREDDET
    {{ ratio('short_term_bank_debt', 'current_liabilities') }} as raw_bank_share_of_short_term_debt,  -- CREDDCT
    {{ ratio('interest', 'total_assets') }} as raw_interest_burden,  -- CHARGES
    {{ ratio('cash_flow', 'total_liabilities') }} as raw_cash_flow_to_debt,  -- COVERAGE1
    {{ ratio('cash_flow', 'current_liabilities') }} as raw_cash_flow_to_short_term_debt,  -- COVERAGE2
    {{ ratio('cash_flow', 'total_assets') }} as raw_cash_flow_to_assets,  -- CASHACT

    -- Liquidity. Where a part of LIQ1's numerator is unknown, the subtotal that they make stands in (ours).
    {{ ratio(
        'coalesce(inventories + receivables + cash + deferred_charges, current_assets - long_term_receivables)',
        'current_liabilities + accrued_charges'
    ) }} as raw_current_ratio,  -- LIQ1
    {{ ratio('receivables + cash', 'current_liabilities') }} as raw_quick_ratio,  -- LIQ2
    {{ ratio('cash - short_term_financial_debt', 'total_assets') }} as raw_net_cash_to_assets,  -- LIQ3
    {{ ratio('cash', 'total_assets') }} as raw_cash_to_assets,  -- LIQ4
    {{ ratio('cash', 'current_assets - long_term_receivables') }} as raw_cash_to_current_assets,  -- LIQ5
    {{ ratio('overdue_debt', 'total_assets') }} as raw_overdue_tax_ratio,  -- OVERDUE

    -- Profitability
    {{ ratio('ebitda', 'total_assets') }} as raw_gross_return_on_assets,  -- RETURN1
    {{ ratio('ebit', 'total_assets') }} as raw_net_return_on_assets,  -- RETURN2
    {{ ratio('operating_result + depreciation + write_downs + risk_provisions', 'total_assets') }}
        as raw_gross_operating_return,  -- RETURN3
    {{ ratio('operating_result + capital_subsidies', 'total_assets') }} as raw_net_operating_return,  -- RETURN4
    {{ ratio('net_income', 'total_assets') }} as raw_net_profit_to_assets,  -- RNACT
    {{ ratio('value_added', 'total_assets') }} as raw_value_added_to_assets,  -- RETURN5

    -- The two dummies that other studies read too
    cast(overdue_debt > 0 as integer) as has_overdue_tax,  -- OVERPOS
    cast(age <= 5 as integer) as is_young  -- AGE1
from {{ ref('finhealth', 'int_amounts') }}

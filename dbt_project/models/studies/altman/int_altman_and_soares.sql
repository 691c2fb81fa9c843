-- The variables of Altman's Z-scores and of Soares (2006) that are not ratios of the flagship.
-- Group loans and the output gap count as 0 when they are not given (ours).
select
    filings.*,
    {{ ratio('current_assets - long_term_receivables - current_liabilities - accrued_charges', 'total_assets') }}
        as altman_working_capital,  -- X1
    {{ ratio('market_value_of_equity', 'total_liabilities') }} as altman_market_value_to_debt,  -- X4
    {{ ratio('equity', 'total_liabilities') }} as altman_equity_to_debt,  -- X4
    {{ ratio('revenue', 'total_assets') }} as altman_asset_turnover,  -- X5

    {{ ratio('long_term_debt + current_liabilities - coalesce(group_loans, 0)', 'total_assets') }}
        as bdp_debt_ratio,  -- DIV
    {{ ratio('equity + coalesce(group_loans, 0) - fixed_assets', 'total_assets') }} as bdp_asset_financing,  -- EFA
    {{ dummy('financial_debt > 0') }} as bdp_has_financial_debt,  -- DFIN
    coalesce(gaps.output_gap, 0) as bdp_output_gap,
    group_loans is null as group_loans_assumed,
    gaps.output_gap is null as output_gap_assumed
from {{ ref('finhealth', 'int_further_populations') }} as filings
left join {{ table('output_gaps') }} as gaps on filings.fiscal_year + 1 = gaps.year

-- M. C. Soares (2006), "Modelling of an indicator for credit scoring of non-financial corporations: a preliminary
-- research based on discriminant analysis", Banco de Portugal, Financial Stability Report. The eight bdp_ models.
-- Its other variables are among Vivet's ratios. An unknown input or a zero denominator gives NULL,
-- except that group loans and the output gap count as 0 when they are not given (ours).
select
    filings.*,
    {{ ratio('long_term_debt + current_liabilities - coalesce(group_loans, 0)', 'total_assets') }}
        as bdp_debt_ratio,  -- DIV
    {{ ratio('equity + coalesce(group_loans, 0) - fixed_assets', 'total_assets') }} as bdp_asset_financing,  -- EFA
    cast(financial_debt > 0 as integer) as bdp_has_financial_debt,  -- DFIN
    coalesce(gaps.output_gap, 0) as bdp_output_gap,
    group_loans is null as group_loans_assumed,
    gaps.output_gap is null as output_gap_assumed,

    -- The population of the four models for manufacturing
    nullif(concat_ws(',', companies_exclusions, case when sector <> 'manufacturing' then 'sector' end), '')
        as manufacturing_exclusions,
    case when nace is null then 'sector' end as manufacturing_missing,
    {{ null_of('text') }} as manufacturing_notes
from {{ ref('finhealth', 'int_common') }} as filings
left join {{ table('output_gaps') }} as gaps on filings.fiscal_year + 1 = gaps.year

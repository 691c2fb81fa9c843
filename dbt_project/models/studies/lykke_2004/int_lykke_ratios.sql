-- The four ratios of Lykke et al. (2004), section 2, before winsorisation.
-- Per cent as their unit is ours, and so is a median of 0 for a sector that has none.
-- The minimum capital is that of the Danish Companies Act (selskabsloven, section 4) on the closing date (ours).
select
    filings.*,
    100 * ({{ ratio('operating_result', 'total_assets') }} - coalesce(median_return, 0)) as raw_dn_adjusted_return,
    100 * raw_equity_ratio as raw_dn_solvency,
    {{ ratio('current_liabilities', 'operating_result') }} as raw_dn_reduced_liquidity,
    raw_short_term_debt_ratio as raw_dn_debt_ratio,
    median_return is null as sector_median_assumed,
    case
        when legal_form = 'public_limited'
            then coalesce({{ setting_or_null('minimum_capital_public') }}, case
                when closing_date >= date '2018-07-01' then 400000
                else 500000
            end)
        else coalesce({{ setting_or_null('minimum_capital_private') }}, case
            when closing_date >= date '2025-02-27' then 20000
            when closing_date >= date '2019-04-15' then 40000
            when closing_date >= date '2014-01-01' then 50000
            when closing_date >= date '2010-03-01' then 80000
            else 125000
        end)
    end as dn_minimum_capital
from {{ ref('finhealth', 'int_lykke_population') }} as filings
left join {{ ref('finhealth', 'dn_sector_medians') }} as medians
    on {{ same_peers('filings', 'medians') }} and filings.dn_sector = medians.dn_sector

-- The four ratios of Lykke et al. (2004), section 2, before winsorisation.
-- Per cent as their unit is ours, and so is a median of 0 for a sector that has none.
select
    filings.*,
    100 * ({{ ratio('operating_result', 'total_assets') }} - coalesce(median_return, 0)) as raw_dn_adjusted_return,
    100 * raw_equity_ratio as raw_dn_solvency,
    {{ ratio('current_liabilities', 'operating_result') }} as raw_dn_reduced_liquidity,
    raw_short_term_debt_ratio as raw_dn_debt_ratio,
    median_return is null as sector_median_assumed
from {{ ref('finhealth', 'int_lykke_population') }} as filings
left join {{ ref('finhealth', 'dn_sector_medians') }} as medians
    on {{ same_peers('filings', 'medians') }} and filings.dn_sector = medians.dn_sector

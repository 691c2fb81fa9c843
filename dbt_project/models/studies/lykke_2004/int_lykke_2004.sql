-- M. Lykke, K. J. Pedersen and H. M. Vinther (2004), "A failure-rate model for the Danish corporate sector",
-- Danmarks Nationalbank, Working Paper 16. The three dn_2004 models.
-- Its section 2 is read in three steps: int_lykke_population, int_lykke_ratios, and here the bounds and dummies.
-- An unknown input gives NULL, except that bounds have a fallback, and that with no remark there is none (ours).
select
    filings.*,
    {% for name, fallback in winsorised_ratios('lykke_2004').items() -%}
        {{ clip_to_bounds(name, fallback[0], fallback[1]) }} as {{ name }},
    {% endfor -%}
    case when total_assets > 0 then ln(total_assets * exchange_rate / 1000) end as dn_size,
    cast(auditor_remark is true as integer) as dn_has_remark,
    cast(legal_form = 'private_limited' as integer) as dn_is_private,
    cast(net_income < 0 and (equity + net_income) * exchange_rate < dn_minimum_capital as integer)
        as dn_has_capital_shortfall,
    coalesce(bounds.no_bounds, true) as no_bounds,
    auditor_remark is null as remark_assumed
from {{ ref('finhealth', 'int_lykke_ratios') }} as filings
left join {{ ref('finhealth', 'dn_bounds_by_year') }} as bounds on {{ same_peers('filings', 'bounds') }}

-- The variables of Lykke et al. (2004), section 2. The macro dn_ratios has the four that are winsorised.
-- With no bounds they are not clipped, with no sector median it is 0, and with no remark there is none (ours).
{% set minimum_capital %}
    case when legal_form = 'public_limited'
        then {{ setting('minimum_capital_public') }} else {{ setting('minimum_capital_private') }}
    end
{% endset %}
select
    filings.*,
    {% for name, formula in dn_ratios().items() -%}
        {{ clip(formula, 'coalesce(' ~ name ~ '_lower, -1e300)', 'coalesce(' ~ name ~ '_upper, 1e300)') }}
            as {{ name }},
    {% endfor -%}
    case when total_assets > 0 then ln(total_assets * exchange_rate / 1000) end as dn_size,
    {{ dummy('auditor_remark is true') }} as dn_has_remark,
    {{ dummy("legal_form = 'private_limited'") }} as dn_is_private,
    {{ dummy('net_income < 0 and (equity + net_income) * exchange_rate < ' ~ minimum_capital) }}
        as dn_has_capital_shortfall,
    bounds.no_bounds,
    medians.median_return is null as sector_median_assumed,
    auditor_remark is null as remark_assumed
from {{ ref('finhealth', 'int_ooghe') }} as filings
left join {{ ref('finhealth', 'dn_bounds_by_year') }} as bounds on filings.fiscal_year = bounds.fiscal_year
left join {{ ref('finhealth', 'dn_sector_medians') }} as medians
    on filings.fiscal_year = medians.fiscal_year and filings.dn_sector = medians.dn_sector

-- Each ratio clipped to the bounds of its year, as in Vivet (2011).
-- The years' bounds are Belgian, so a filing from abroad takes the published ones (ours).
select
    filings.*,
    {% for name, published in winsorised_ratios('vivet_2011').items() -%}
        {{ clip_to_bounds(name, published[0], published[1]) }} as {{ name }},
    {% endfor -%}
    coalesce(bounds.bounds_source, 'published') as bounds_source,
    coalesce(long_term_bank_and_lease_debt, 0) as bank_and_leases,
    coalesce(long_term_bank_debt, 0) as bank_only
from {{ ref('finhealth', 'int_populations') }} as filings
left join {{ ref('finhealth', 'nbb_bounds_by_year') }} as bounds
    on filings.fiscal_year = bounds.fiscal_year and filings.peer_country = 'BE'

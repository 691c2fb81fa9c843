-- Each ratio clipped to the bounds of its year, and the size class and age of Vivet (2011), annex 1.
-- The years' bounds are Belgian, so a filing from abroad takes the published ones (ours).
{% set years = year_of('closing_date') ~ ' - ' ~ year_of('founded_on') %}
select
    filings.*,
    {% for name, published in winsorised_ratios('vivet_2011').items() -%}
        {{ clip_to_bounds(name, published[0], published[1]) }} as {{ name }},
    {% endfor -%}
    coalesce(bounds.bounds_source, 'published') as bounds_source,
    case
        when currency <> 'EUR' then null
        when total_assets < 250000 then 1
        when total_assets < 5000000 then 2
        when total_assets >= 5000000 then 3
    end as size_class,
    -- The least n >= 1 for which formation + n years is on or after the closing date.
    case
        when founded_on is null then 12  -- near the paper's median (ours)
        else greatest(1, {{ years }} + cast({{ add_years('founded_on', years) }} < closing_date as integer))
    end as age,
    coalesce(long_term_bank_and_lease_debt, 0) as bank_and_leases,
    coalesce(long_term_bank_debt, 0) as bank_only
from {{ ref('finhealth', 'int_populations') }} as filings
left join {{ ref('finhealth', 'nbb_bounds_by_year') }} as bounds
    on filings.fiscal_year = bounds.fiscal_year and filings.peer_country = 'BE'

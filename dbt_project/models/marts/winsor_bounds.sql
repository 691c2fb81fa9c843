select
    bounds.population,
    bounds.fiscal_year,
    bounds.feature,
    bounds.lower_bound,
    bounds.upper_bound,
    bounds.filings,
    bounds.bounds_source,
    bounds.source_year,
    bounds.peer_country as country
from (
    select
        'nbb' as population,
        *
    from {{ ref('finhealth', 'nbb_bounds') }}
    union all
    select
        'dn' as population,
        *
    from {{ ref('finhealth', 'dn_bounds') }}
    where exists (
        select 1 from {{ ref('finhealth', 'int_model_versions') }}
        where is_active and population = 'dn'
    )
) as bounds
where exists (
    select 1 from {{ ref('finhealth', 'stg_filings') }} as filings
    left join {{ ref('finhealth', 'stg_companies') }} as companies on filings.company_id = companies.company_id
    where filings.fiscal_year = bounds.fiscal_year and {{ peer_country('companies') }} = bounds.peer_country
)

select
    'nbb' as population,
    bounds.fiscal_year,
    bounds.feature,
    bounds.lower_bound,
    bounds.upper_bound,
    bounds.filings,
    bounds.bounds_source,
    bounds.source_year
from {{ ref('nbb_bounds') }} as bounds
where exists (
    select 1 from {{ ref('stg_filings') }} as filings
    where filings.fiscal_year = bounds.fiscal_year
)

-- The bounds of each ratio for every year that a filing may have, so that a new year needs no build.
-- A year with too few filings takes the nearest earlier year that has enough, else the published bounds (ours).
{% set enough = [1, finhealth.setting('minimum_population') | int] | max %}
with percentiles as (
    select * from {{ ref('nbb_percentiles') }}
),

calendar as (
    select
        years.n as fiscal_year,
        published.feature,
        published.lower_bound,
        published.upper_bound,
        coalesce(percentiles.filings, 0) as filings,
        max(case when percentiles.filings >= {{ enough }} then years.n end)
            over (partition by published.feature order by years.n) as source_year
    from ({{ finhealth.integers(1900, 2100) }}) as years
    cross join {{ ref('nbb_published_percentiles') }} as published
    left join percentiles on years.n = percentiles.fiscal_year and published.feature = percentiles.feature
)

select
    calendar.fiscal_year,
    calendar.feature,
    calendar.filings,
    calendar.source_year,
    coalesce(percentiles.lower_bound, calendar.lower_bound) as lower_bound,
    coalesce(percentiles.upper_bound, calendar.upper_bound) as upper_bound,
    case
        when calendar.source_year = calendar.fiscal_year then 'own_year'
        when calendar.source_year < calendar.fiscal_year then 'earlier_year'
        else 'published'
    end as bounds_source
from calendar
left join percentiles on calendar.source_year = percentiles.fiscal_year and calendar.feature = percentiles.feature

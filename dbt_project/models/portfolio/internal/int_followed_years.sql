-- The data goes on after a year if the next one is nearly complete, or if a still later one is half as large (ours).
{% do store('marts') %}
select fiscal_year
from (
    select
        fiscal_year,
        count(*) as filings,
        max(count(*)) over (by_year range between 1 following and 1 following) as next_year,
        max(count(*)) over (by_year range between 2 following and unbounded following) as later_year
    from {{ ref('finhealth', 'stg_filings') }}
    group by fiscal_year
    window by_year as (order by fiscal_year)
) as years
where next_year >= 0.9 * filings or later_year >= 0.5 * filings

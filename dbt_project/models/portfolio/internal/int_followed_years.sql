-- The data goes on after a year if the next one is nearly complete, or if a still later one is half as large (ours).
{% do store('marts') %}
with years as (
    select
        fiscal_year,
        count(*) as filings
    from {{ ref('finhealth', 'stg_filings') }}
    group by fiscal_year
),

compared as (
    select
        *,
        max(filings) over (order by fiscal_year range between 1 following and 1 following) as next_year,
        max(filings) over (order by fiscal_year range between 2 following and unbounded following) as later_year
    from years
)

select fiscal_year
from compared
where next_year >= 0.9 * filings or later_year >= 0.5 * filings

select
    fiscal_year,
    from_class,
    health_class as to_class,
    count(*) as companies,
    cast(count(*) / sum(count(*)) over origin as float8) as share,
    sum(count(*)) over origin < {{ setting('minimum_peers') }} as is_small_group
from (
    select
        fiscal_year,
        health_class,
        case when lag(fiscal_year) over by_date = fiscal_year - 1 then lag(health_class) over by_date end as from_class
    from {{ ref('finhealth', 'financial_health') }}
    window by_date as (partition by company_id order by closing_date)
) as moves
where from_class is not null and health_class is not null
group by fiscal_year, from_class, health_class
window origin as (partition by fiscal_year, from_class)

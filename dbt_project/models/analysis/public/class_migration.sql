select
    fiscal_year,
    from_class,
    health_class as to_class,
    count(*) as companies,
    cast(count(*) / sum(count(*)) over origin as float8) as share,
    sum(count(*)) over origin < {{ setting('minimum_peers') }} as is_small_group,
    model
from (
    select
        fiscal_year,
        model,
        health_class,
        case
            when lag(fiscal_year) over by_date = fiscal_year - 1 and lag(model) over by_date = model
                then lag(health_class) over by_date
        end as from_class
    from {{ ref('finhealth', 'filing_facts') }}
    window by_date as (partition by company_id order by closing_date)
) as moves
where from_class is not null and health_class is not null
group by model, fiscal_year, from_class, health_class
window origin as (partition by model, fiscal_year, from_class)

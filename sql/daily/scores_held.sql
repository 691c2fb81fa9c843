-- The scores of a company that held at the end of a day, and whether the marts then showed each.
-- $1 is the company, $2 the day, and $3 the models in use that may take its filings. $4 is false if the log of the
-- models in use starts after that day.
-- The order is that of int_primary, which is compiled for today's models and so can't judge another day's.
with said as (
    select * from scores_as_of($2::date + time '23:59:59.999999')
    where company_id = $1::text
),

candidates as (
    select * from models_in_use_as_of($2::date + time '23:59:59.999999')
    where model = any($3::text[])
)

select
    closing_date,
    model,
    model_version,
    status,
    reasons,
    score,
    probability,
    health_class,
    said_since::timestamp(0),
    case when $4::boolean then preference is not null and row_number() over preferred_first = 1 end as in_use
from said
left join candidates using (model)
window
    preferred_first as (
        partition by closing_date
        order by
            preference is null, score is null, status = 'out_of_scope',
            status = 'out_of_scope' and used_for = 'all filings', preference
    )
order by closing_date, model

-- A model is not blamed for the filings of a country that it was not made for.
{% do store('marts', by_year=true) %}
select
    model,
    fiscal_year,
    {{ quantiles('score') }} as quantiles,
    count(score) as known,
    count(*) as filings,
    count(case when status = 'provisional' then 1 end) as provisional
from {{ ref('finhealth', 'scores') }}
where status <> 'out_of_scope' or split_part(reasons, ',', 1) <> 'country'
group by model, fiscal_year

{% do store('marts', by_year=true) %}
select
    model,
    fiscal_year,
    {{ quantiles('score') }} as quantiles,
    count(score) as known,
    count(*) as filings,
    count(*) filter (where status = 'provisional') as provisional
from {{ ref('finhealth', 'scores') }}
group by model, fiscal_year

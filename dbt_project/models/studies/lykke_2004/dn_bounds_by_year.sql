{% do store(key='fiscal_year') %}
select
    {{ bounds_as_columns(dn_ratios()) }},
    count(lower_bound) < count(*) as no_bounds
from {{ ref('finhealth', 'dn_bounds') }}
group by fiscal_year

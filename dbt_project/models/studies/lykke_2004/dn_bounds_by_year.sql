{% do finhealth.store(key='fiscal_year') %}
select
    {{ finhealth.bounds_as_columns(finhealth.dn_ratios()) }},
    count(lower_bound) < count(*) as no_bounds
from {{ ref('finhealth', 'dn_bounds') }}
group by fiscal_year

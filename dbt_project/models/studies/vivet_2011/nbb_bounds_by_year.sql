{% do store(key='fiscal_year') %}
select
    {{ bounds_as_columns(winsorised_ratios('vivet_2011')) }},
    -- The score's ratios are known for the whole population, so they share one source.
    max(case when feature = 'short_term_debt_ratio' then bounds_source end) as bounds_source
from {{ ref('finhealth', 'nbb_bounds') }}
group by fiscal_year

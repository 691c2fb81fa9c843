-- One row for each year, so that a filing needs one join for all its bounds.
{{ config(materialized='stored') }}
select
    fiscal_year,
    {% for name in finhealth.nbb_published_bounds() -%}
        max(case when feature = '{{ name }}' then lower_bound end) as {{ name }}_lower,
        max(case when feature = '{{ name }}' then upper_bound end) as {{ name }}_upper,
    {% endfor -%}
    -- The score's ratios are known for the whole population, so they share one source.
    max(case when feature = 'short_term_debt_ratio' then bounds_source end) as bounds_source
from {{ ref('nbb_bounds') }}
group by fiscal_year

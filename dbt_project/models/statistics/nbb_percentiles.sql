-- Each year's percentiles of each ratio, by linear interpolation, among the filings that nbb_2011 can score.
{{ config(materialized='stored', meta={'by_year': true}) }}
{% set names = finhealth.nbb_published_bounds() | list %}
{% set lower = finhealth.setting('lower_percentile') %}
{% set upper = finhealth.setting('upper_percentile') %}
with by_year as (
    select
        {% for name in names -%}
            count(raw_{{ name }}) as {{ name }}_filings,
            percentile_cont({{ lower }}) within group (order by raw_{{ name }}) as {{ name }}_lower_bound,
            percentile_cont({{ upper }}) within group (order by raw_{{ name }}) as {{ name }}_upper_bound,
        {% endfor -%}
        fiscal_year
    from {{ ref('int_populations') }}
    where
        nbb_exclusions is null
        and total_assets + current_assets + cash_at_bank + current_liabilities
        + operating_result + depreciation + net_income + interest is not null
    group by fiscal_year
)

select
    by_year.fiscal_year,
    {% for statistic in ['filings', 'lower_bound', 'upper_bound'] -%}
        case ratios.feature
            {% for name in names -%}
                when '{{ name }}' then by_year.{{ name }}_{{ statistic }}
            {% endfor -%}
        end as {{ statistic }},
    {% endfor -%}
    ratios.feature
from by_year
cross join {{ ref('nbb_published_percentiles') }} as ratios

{# Each year's count and percentiles of some expressions, by linear interpolation, in long form. #}
{% macro yearly_percentiles(expressions, relation, condition) %}
    {%- set lower, upper = setting('lower_percentile'), setting('upper_percentile') -%}
    {{ return(adapter.dispatch('yearly_percentiles', 'finhealth')(expressions, relation, condition, lower, upper)) }}
{% endmacro %}

{% macro default__yearly_percentiles(expressions, relation, condition, lower, upper) %}
    select
        by_year.fiscal_year,
        {%- for statistic in ['filings', 'lower_bound', 'upper_bound'] %}
        case ratios.feature
            {%- for name in expressions %}
            when '{{ name }}' then by_year.{{ name }}_{{ statistic }}
            {%- endfor %}
        end as {{ statistic }},
        {%- endfor %}
        ratios.feature
    from (
        select
            {%- for name, expression in expressions.items() %}
            count({{ expression }}) as {{ name }}_filings,
            percentile_cont({{ lower }}) within group (order by {{ expression }}) as {{ name }}_lower_bound,
            percentile_cont({{ upper }}) within group (order by {{ expression }}) as {{ name }}_upper_bound,
            {%- endfor %}
            fiscal_year
        from {{ relation }}
        where {{ condition }}
        group by fiscal_year
    ) as by_year
    cross join (values {% for name in expressions %}('{{ name }}'){{ ', ' if not loop.last }}{% endfor %}) as ratios (feature)
{% endmacro %}


{#
    The bounds of each ratio for every year that a filing may have, so that a new year needs no build.
    A year with too few filings takes the nearest earlier year that has enough, else the published bounds (ours).
#}
{% macro bounds_calendar(relation, published) %}
    {%- set enough = [1, setting('minimum_population') | int] | max %}
    with percentiles as (
        select * from {{ relation }}
    ),

    calendar as (
        select
            years.n as fiscal_year,
            published.feature,
            cast(published.lower_bound as {{ double() }}) as lower_bound,
            cast(published.upper_bound as {{ double() }}) as upper_bound,
            coalesce(percentiles.filings, 0) as filings,
            max(case when percentiles.filings >= {{ enough }} then years.n end)
                over (partition by published.feature order by years.n) as source_year
        from ({{ integers(1900, 2100) }}) as years
        cross join (
            values {% for name, bounds in published.items() %}('{{ name }}', {{ bounds | join(', ') }}){{ ', ' if not loop.last }}{% endfor %}
        ) as published (feature, lower_bound, upper_bound)
        left join percentiles on years.n = percentiles.fiscal_year and published.feature = percentiles.feature
    )

    select
        calendar.fiscal_year,
        calendar.feature,
        calendar.filings,
        calendar.source_year,
        coalesce(percentiles.lower_bound, calendar.lower_bound) as lower_bound,
        coalesce(percentiles.upper_bound, calendar.upper_bound) as upper_bound,
        case
            when calendar.source_year = calendar.fiscal_year then 'own_year'
            when calendar.source_year < calendar.fiscal_year then 'earlier_year'
            else 'published'
        end as bounds_source
    from calendar
    left join percentiles on calendar.source_year = percentiles.fiscal_year and calendar.feature = percentiles.feature
{% endmacro %}


{# The columns that give a year one row, so that a filing needs one join for all its bounds. #}
{% macro bounds_as_columns(names) -%}
    {%- for name in names %}
    max(case when feature = '{{ name }}' then lower_bound end) as {{ name }}_lower,
    max(case when feature = '{{ name }}' then upper_bound end) as {{ name }}_upper,
    {%- endfor %}
    fiscal_year
{%- endmacro %}


{# The ratios of Lykke et al. (2004) that are winsorised. Per cent as their unit is ours. #}
{% macro dn_ratios() %}
    {{ return({
        'dn_adjusted_return': '100 * (' ~ ratio('operating_result', 'total_assets') ~ ' - coalesce(median_return, 0))',
        'dn_solvency': '100 * raw_equity_ratio',
        'dn_reduced_liquidity': ratio('current_liabilities', 'operating_result'),
        'dn_debt_ratio': 'raw_short_term_debt_ratio',
    }) }}
{% endmacro %}


{# In scope, with every input that the published flagship needs. #}
{% macro nbb_can_score() -%}
    nbb_exclusions is null
    and total_assets + current_assets + cash_at_bank + current_liabilities + operating_result + depreciation + net_income + interest is not null
{%- endmacro %}

{#
    A query for each year's percentiles of the columns raw_NAME, by linear interpolation. For
    yearly_percentiles(['debt', 'cash'], 'ratios', 'is_in_scope') its rows are like

        fiscal_year  filings  lower_bound  upper_bound  feature
        2020         1500     0.01         2.2          debt

    With `by_country`, each country has its own rows, which end in peer_country.
#}
{% macro yearly_percentiles(names, relation, condition, by_country=false) %}
    {%- set lower, upper = setting('lower_percentile'), setting('upper_percentile') -%}
    {%- set in_dialect = adapter.dispatch('yearly_percentiles', 'finhealth') -%}
    {{ return(in_dialect(names, relation, condition, lower, upper, ', peer_country' if by_country else '')) }}
{% endmacro %}

{% macro default__yearly_percentiles(names, relation, condition, lower, upper, and_country) %}
    select
        by_year.fiscal_year,
        {%- for statistic in ['filings', 'lower_bound', 'upper_bound'] %}
        case ratios.feature
            {%- for name in names %}
            when '{{ name }}' then by_year.{{ name }}_{{ statistic }}
            {%- endfor %}
        end as {{ statistic }},
        {%- endfor %}
        ratios.feature{{ and_country }}
    from (
        select
            {%- for name in names %}
            count(raw_{{ name }}) as {{ name }}_filings,
            percentile_cont({{ lower }}) within group (order by raw_{{ name }}) as {{ name }}_lower_bound,
            percentile_cont({{ upper }}) within group (order by raw_{{ name }}) as {{ name }}_upper_bound,
            {%- endfor %}
            fiscal_year{{ and_country }}
        from {{ relation }}
        where {{ condition }}
        group by fiscal_year{{ and_country }}
    ) as by_year
    cross join (values ('{{ names | join("'), ('") }}')) as ratios (feature)
{% endmacro %}


{#
    A query for the bounds of each ratio in every year that a filing may have, so that a new year needs no build.
    A year with too few filings takes the nearest earlier year that has enough, else the published bounds (ours).
    `last_source` is what bounds_source calls those, for a paper that published none and so takes ours.
    `relation` has the rows of yearly_percentiles, which are Belgium's unless they are `by_country`.
    For published = {'debt': [0.01, 2.22]} the rows are like

        fiscal_year  feature  filings  source_year  lower_bound  upper_bound  bounds_source  peer_country
        2019         debt     0                     0.01         2.22         published      BE
        2021         debt     12       2020         0.01         2.2          earlier_year   BE
#}
{% macro bounds_calendar(relation, published, by_country=false, last_source='published') %}
    {%- set enough = [1, setting('minimum_population') | int] | max %}
    with percentiles as (
        select *{{ ", 'BE' as peer_country" if not by_country }} from {{ relation }}
    ),

    countries as (
        select {{ typed("'BE'", 'text') }} as peer_country
        {%- if by_country %} union select peer_country from percentiles{% endif %}
    ),

    calendar as (
        select
            years.n as fiscal_year,
            countries.peer_country,
            published.feature,
            cast(published.lower_bound as {{ double() }}) as lower_bound,
            cast(published.upper_bound as {{ double() }}) as upper_bound,
            coalesce(percentiles.filings, 0) as filings,
            max(case when percentiles.filings >= {{ enough }} then years.n end)
                over (partition by countries.peer_country, published.feature order by years.n) as source_year
        from ({{ integers(1900, 2100) }}) as years
        cross join countries
        cross join (
            values
            {%- for name, bounds in published.items() %}
            ('{{ name }}', {{ bounds | join(', ') }}){{ ',' if not loop.last }}
            {%- endfor %}
        ) as published (feature, lower_bound, upper_bound)
        left join percentiles on years.n = percentiles.fiscal_year and published.feature = percentiles.feature
            and countries.peer_country = percentiles.peer_country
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
            else '{{ last_source }}'
        end as bounds_source,
        calendar.peer_country
    from calendar
    left join percentiles on calendar.source_year = percentiles.fiscal_year and calendar.feature = percentiles.feature
        and calendar.peer_country = percentiles.peer_country
{% endmacro %}


{#
    The columns that give a year one row, so that a filing needs one join for all its bounds.
    bounds_as_columns(['debt'])  →  max(case when feature = 'debt' then lower_bound end) as debt_lower, ..., fiscal_year
#}
{% macro bounds_as_columns(names) -%}
    {%- for name in names %}
    max(case when feature = '{{ name }}' then lower_bound end) as {{ name }}_lower,
    max(case when feature = '{{ name }}' then upper_bound end) as {{ name }}_upper,
    {%- endfor %}
    fiscal_year
{%- endmacro %}


{#
    A ratio within the bounds that a join gave its filing, or within these two if the join gave none.
    clip_to_bounds('debt', 0, 2)  →  float8smaller(float8larger(raw_debt, coalesce(debt_lower, 0)), coalesce(...))
#}
{% macro clip_to_bounds(name, lower_bound, upper_bound) -%}
    {{ clip(
        'raw_' ~ name,
        'coalesce(' ~ name ~ '_lower, ' ~ lower_bound ~ ')',
        'coalesce(' ~ name ~ '_upper, ' ~ upper_bound ~ ')'
    ) }}
{%- endmacro %}

{#
    A query for some `columns` of each row of a relation of filings, and as previous_NAME each column in `lagged` of the
    company's row before it. Both rows must meet `condition`, and agree in the columns `within`. Without `across_gaps`,
    a row from before the previous year may be missing. `lagged` must have closing_date.

    In effect  →  select company_id, lag(closing_date) over (partition by company_id order by closing_date) ...

    But a filter on the year can't pass through that window. So each year is read together with the one before, and only
    a company with no row in those is looked up by index. A user's own tables may have no index, and get the window.
#}
{% macro with_filing_before(relation, columns, lagged, condition='true', within=[], across_gaps=false) %}
    {%- set partition = (['company_id'] + within) | join(', ') -%}
    {%- set lags = [] -%}
    {%- for name in lagged %}{% do lags.append('lag(' ~ name ~ ') over by_date as previous_' ~ name) %}{% endfor -%}
    {%- if is_package() %}
    select fiscal_year, {{ (columns + lags) | join(', ') }}
    from {{ relation }}
    where {{ condition }}
    window by_date as (partition by {{ partition }} order by closing_date)
    {%- else %}
    select
        paired.fiscal_year, paired.{{ columns | join(', paired.') }}
        {%- for name in lagged %},
        {% if across_gaps -%}
        case when previous_closing_date is null then older.{{ name }} else previous_{{ name }} end as
        {%- endif %} previous_{{ name }}
        {%- endfor %}
    from (
        select years.fiscal_year, years_back, {{ (columns + lags) | join(', ') }}
        from unnest(array(select generate_series(min(fiscal_year), max(fiscal_year)) from {{ table('filings') }}))
            as years (fiscal_year)
        cross join (values (0), (1)) as both_years (years_back)
        cross join lateral {% call computed_once() %}
            select * from {{ relation }} as one_year
            where one_year.fiscal_year = years.fiscal_year - years_back and {{ condition }}
        {% endcall %} as filings
        window by_date as (partition by years.fiscal_year, {{ partition }} order by closing_date)
    ) as paired
    {%- if across_gaps %}
    left join lateral (
        select {{ lagged | join(', ') }} from {{ relation }} as older
        where
            paired.previous_closing_date is null and older.closing_date < paired.closing_date and {{ condition }}
            {%- for name in ['company_id'] + within %} and older.{{ name }} = paired.{{ name }}{% endfor %}
        order by closing_date desc
        limit 1
    ) as older on true
    {%- endif %}
    where years_back = 0
    {%- endif %}
{% endmacro %}

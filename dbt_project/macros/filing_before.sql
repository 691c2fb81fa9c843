{#
    A query for some `columns` of each row of a relation of filings, and as previous_NAME each column in `lagged` of the
    company's row before it. Both rows must agree in the columns `within`.

    In effect  →  select company_id, lag(closing_date) over (partition by company_id order by closing_date) ...

    But a filter on the year can't pass through that window. So each year is read together with the one before, and a
    row from before that is missing, unless `across_gaps`. A user's own tables may have no index, and get the window.
#}
{% macro with_filing_before(relation, columns, lagged, within=[], across_gaps=false) %}
    {%- set partition = (['company_id'] + within) | join(', ') -%}
    {%- set lags, previous = [], [] -%}
    {%- for name in lagged -%}
        {%- do lags.append('lag(' ~ name ~ ') over by_date as previous_' ~ name) -%}
        {%- do previous.append('previous_' ~ name) -%}
    {%- endfor -%}
    {%- if is_package() %}
    select fiscal_year, {{ (columns + lags) | join(', ') }}
    from {{ relation }}
    window by_date as (partition by {{ partition }} order by closing_date)
    {%- else %}
    {%- set read = (['company_id'] + columns + lagged) | unique | list %}
    {%- set recent = with_year_before(relation, read) %}
    select fiscal_year, {{ (columns + previous) | join(', ') }}
    from (
        select fiscal_year, years_back, {{ (columns + lags) | join(', ') }}
        from ({{ with_older_rows(recent, relation, read, within) if across_gaps else recent }}) as filings
        window by_date as (partition by fiscal_year, {{ partition }} order by closing_date)
    ) as paired
    where years_back = 0
    {%- endif %}
{% endmacro %}


{# A query that gives each fiscal_year its own rows, where years_back is 0, and those of the year before. #}
{% macro with_year_before(relation, columns) %}
    select years.fiscal_year, years_back, {{ columns | join(', ') }}
    from unnest(array(select generate_series(min(fiscal_year), max(fiscal_year)) from {{ table('filings') }}))
        as years (fiscal_year)
    cross join (values (0), (1)) as both_years (years_back)
    cross join lateral {% call computed_once() %}
        select * from {{ relation }} as one_year
        where one_year.fiscal_year = years.fiscal_year - years_back
    {% endcall %} as filings
{% endmacro %}


{#
    That query, with the older rows of each company that has none in the year before. They are looked up by index.
    The last column in `within` tells the rows of one filing apart, so only one of those rows looks.
#}
{% macro with_older_rows(recent, relation, columns, within) %}
    {%- set keys = ['company_id'] + within[:-1] %}
    select recent.fiscal_year, found.*
    from (
        select
            *,
            row_number() over (partition by fiscal_year, {{ keys | join(', ') }} order by closing_date) as place
        from ({{ recent }}) as recent
    ) as recent
    inner join lateral (
        select recent.years_back, recent.{{ columns | join(', recent.') }}
        union all
        select 2, older.{{ columns | join(', older.') }}
        from {{ relation }} as older
        where
            recent.place = 1 and recent.years_back = 0
            and older.company_id = recent.company_id and older.fiscal_year < recent.fiscal_year - 1
    ) as found on true{% for name in keys %} and found.{{ name }} = recent.{{ name }}{% endfor %}
{% endmacro %}

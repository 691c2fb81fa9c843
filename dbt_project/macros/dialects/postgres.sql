{# PostgreSQL's forms of the macros in contracts.sql. Its materialisation is in macros/postgres. #}

{% macro postgres__dialect() %}{{ return('postgres') }}{% endmacro %}

{% macro postgres__type_name(kind) -%}
    {{ {'double': 'double precision', 'json': 'jsonb', 'timestamp': 'timestamptz'}.get(kind, kind) }}
{%- endmacro %}

{#
    PostgreSQL merges plain subqueries, which copies each formula into every place that uses it. It never merges one
    that starts with WITH, yet still passes filters down, drops unused columns and runs it in parallel.
    A view that starts with WITH does the same, at the price of a NULL for each column that is not used.
#}
{% macro postgres__fenced(query) %}(with fence as (select) {{ query }}){% endmacro %}

{% macro postgres__session_setting(name) %}nullif(current_setting('finhealth.{{ name }}', true), ''){% endmacro %}

{% macro postgres__columns_of(relation) -%}
    {{ return(select_rows(
        'select attname from pg_attribute where attrelid = to_regclass(' ~ text(relation) ~ ')'
        ~ ' and attnum > 0 and not attisdropped order by attnum'
    ) | map('first') | list) }}
{%- endmacro %}

{% macro postgres__attach_parquet(relation, folder) -%}
    {{ refuse('PostgreSQL cannot read Parquet. Remove finhealth_parquet, and name a table in finhealth_filings.') }}
{%- endmacro %}

{% macro postgres__as_decimal(value) %}cast({{ value }} as numeric){% endmacro %}

{% macro postgres__stable_sum(value) %}cast(sum(cast({{ value }} as numeric)) as float8){% endmacro %}

{% macro postgres__at_least(value, bound) %}float8larger({{ value }}, {{ bound }}){% endmacro %}

{% macro postgres__at_most(value, bound) %}float8smaller({{ value }}, {{ bound }}){% endmacro %}

{% macro postgres__quotient(value, divisor) %}{{ value }} / {{ divisor }}{% endmacro %}

{% macro postgres__filing_key(id, date) %}hashtextextended({{ id }}, {{ date }} - date '1900-01-01'){% endmacro %}

{# $ and * are escaped, so that no text can end a dollar-quoted block or imitate a comment. #}
{% macro postgres__text(value) -%}
    {%- set escaped = value | replace("'", "''") -%}
    {%- if '$' in value or '/*' in value or '\\' in value -%}
        E'{{ escaped | replace('\\', '\\\\') | replace('$', '\\x24') | replace('*', '\\x2a') }}'
    {%- else -%}
        '{{ escaped }}'
    {%- endif -%}
{%- endmacro %}

{% macro postgres__matches(value, pattern) %}{{ value }} ~ '{{ pattern }}'{% endmacro %}

{% macro postgres__replace_matches(value, pattern, replacement) -%}
    regexp_replace({{ value }}, '{{ pattern }}', '{{ replacement }}', 'g')
{%- endmacro %}

{% macro postgres__distinct_texts(value) %}string_agg(distinct {{ value }}, ',' order by {{ value }}){% endmacro %}

{#
    current_date follows each connection's own time zone, so stored rows would be out of date for some.
    log_timezone is the server's own zone, which no connection can change.
#}
{% macro postgres__today() %}cast(now() at time zone current_setting('log_timezone') as date){% endmacro %}

{% macro postgres__right_now() %}now(){% endmacro %}

{# extract would return numeric, which is several times slower. #}
{% macro postgres__year_of(date) %}cast(date_part('year', {{ date }}) as integer){% endmacro %}

{% macro postgres__days_between(first, last) %}({{ last }} - {{ first }}){% endmacro %}

{% macro postgres__add_months(date, months) %}cast({{ date }} + make_interval(0, {{ months }}) as date){% endmacro %}

{% macro postgres__integers(first, last) %}select generate_series({{ first }}, {{ last }}) as n{% endmacro %}

{% macro postgres__unpivot_rows(alias, columns, rows) -%}
    cross join lateral (
        values
        {%- for row in rows %}
        ({{ row | join(', ') }}){{ ',' if not loop.last }}
        {%- endfor %}
    ) as {{ alias }} ({{ columns | join(', ') }})
{%- endmacro %}

{% macro postgres__rows_of(names, values) -%}
    cross join lateral unnest({{ names }}, {{ values }}) as parts (term, contribution)
{%- endmacro %}

{% macro postgres__array_of(elements) %}array[{{ elements | join(', ') }}]{% endmacro %}

{% macro postgres__comma_list(value) %}string_to_array({{ value }}, ','){% endmacro %}

{% macro postgres__element_of(array, place) %}({{ array }})[{{ place }}]{% endmacro %}

{% macro postgres__is_element(value, array) %}({{ value }} = any({{ array }})){% endmacro %}

{% macro postgres__have_overlap(first, second) %}({{ first }} && {{ second }}){% endmacro %}

{% macro postgres__sorted_array(value) -%}
    array_agg({{ value }} order by {{ value }}) filter (where {{ value }} is not null)
{%- endmacro %}

{% macro postgres__count_up_to(value, array) %}width_bucket({{ value }}, {{ array }}){% endmacro %}

{% macro postgres__percentiles(value, shares) -%}
    percentile_cont({{ array_of(shares) }}) within group (order by {{ value }})
{%- endmacro %}

{% macro postgres__discrete_percentile(value, share, descending, where) -%}
    percentile_disc({{ share }}) within group (order by {{ value }}{{ ' desc' if descending }})
    {%- if where %} filter (where {{ where }}){% endif %}
{%- endmacro %}

{% macro postgres__quantiles(value) -%}
    percentile_disc(array(select (n - 0.5) / cast(200 as float8) from generate_series(1, 200) as n))
    within group (order by cast({{ value }} as float8))
{%- endmacro %}

{# A function takes at most 100 arguments. #}
{% macro postgres__json_object(members) -%}
    (jsonb_build_object({{ members | batch(50) | map('join', ', ') | join(') || jsonb_build_object(') }}))
{%- endmacro %}

{% macro postgres__json_of_pairs(key, value) %}jsonb_object_agg({{ key }}, {{ value }}){% endmacro %}

{% macro postgres__json_member(object, path) -%}
    ({{ object }}{% for step in steps_of(path) %} -> {{ text(step) if step is string else step }}{% endfor %})
{%- endmacro %}

{% macro postgres__json_text(object, path) -%}
    {%- set last = steps_of(path)[-1] -%}
    ({{ json_member(object, steps_of(path)[:-1]) }} ->> {{ text(last) if last is string else last }})
{%- endmacro %}

{% macro postgres__json_text_by(object, key) %}({{ object }} ->> {{ key }}){% endmacro %}

{% macro postgres__json_words(object, path) -%}
    {%- set member = json_member(object, path) -%}
    case
        when jsonb_typeof({{ member }}) = 'array'
            then nullif(array_to_string(array(select jsonb_array_elements_text({{ member }})), ','), '')
    end
{%- endmacro %}

{% macro postgres__json_double(object, path) -%}
    {%- set member = json_member(object, path) -%}
    case when jsonb_typeof({{ member }}) = 'number' then cast({{ member }} as double precision) end
{%- endmacro %}

{% macro postgres__json_sum(object, pattern) -%}
    (select {{ stable_sum('value') }} from jsonb_each({{ object }}) where key ~ '{{ pattern }}')
{%- endmacro %}

{% macro postgres__json_rows(alias, object) %}cross join lateral jsonb_each({{ object }}) as {{ alias }}{% endmacro %}

{# PostgreSQL expects 100 rows of a JSON array, and 10 of its own. At 100, a small portfolio would set off JIT. #}
{% macro postgres__json_elements(alias, array) -%}
    cross join lateral unnest(array(select jsonb_array_elements({{ array }}))) as {{ alias }} (value)
{%- endmacro %}

{# PostgreSQL would expect a filter on row_number() to keep one row in 200, and join the result by nested loops. #}
{% macro postgres__first_rows(relation, of_each, order_by) -%}
    select distinct on ({{ of_each }}) * from {{ relation }} order by {{ of_each }}, {{ order_by }}
{%- endmacro %}

{% macro postgres__unique_on(columns) %}distinct on ({{ columns }}){% endmacro %}

{% macro postgres__is_among(value, query) %}{{ value }} = any(array({{ query }})){% endmacro %}

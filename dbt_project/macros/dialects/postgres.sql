{# What differs between SQL dialects, with PostgreSQL's form as the default. The body of each default is its example. #}

{# The name of a type: text, integer, bigint, boolean, date, double, json or timestamp. #}
{% macro type_name(kind) %}{{ adapter.dispatch('type_name', 'finhealth')(kind) }}{% endmacro %}
{% macro default__type_name(kind) -%}
    {{ {'double': 'double precision', 'json': 'jsonb', 'timestamp': 'timestamptz'}.get(kind, kind) }}
{%- endmacro %}

{# double()  →  double precision #}
{% macro double() %}{{ type_name('double') }}{% endmacro %}

{# A number as an exact decimal. #}
{% macro as_decimal(value) %}{{ adapter.dispatch('as_decimal', 'finhealth')(value) }}{% endmacro %}
{% macro default__as_decimal(value) %}cast({{ value }} as numeric){% endmacro %}

{# Aggregates into a sum in decimals. In floating point, its last digits would follow the order of the rows. #}
{% macro stable_sum(value) %}{{ adapter.dispatch('stable_sum', 'finhealth')(value) }}{% endmacro %}
{% macro default__stable_sum(value) %}cast(sum(cast({{ value }} as numeric)) as float8){% endmacro %}

{#
    A string literal. $ and * are escaped, so that no text can end a dollar-quoted block or imitate a comment.
    text("it's")  →  'it''s'
#}
{% macro text(value) %}{{ adapter.dispatch('text', 'finhealth')(value | string) }}{% endmacro %}
{% macro default__text(value) -%}
    {%- set escaped = value | replace("'", "''") -%}
    {%- if '$' in value or '/*' in value or '\\' in value -%}
        E'{{ escaped | replace('\\', '\\\\') | replace('$', '\\x24') | replace('*', '\\x2a') }}'
    {%- else -%}
        '{{ escaped }}'
    {%- endif -%}
{%- endmacro %}

{#
    The list for an IN. It always holds the empty text, so it is never empty.
    text_list(['a', 'b'])  →  '', 'a', 'b'
#}
{% macro text_list(values) %}''{% for value in values if value %}, {{ text(value) }}{% endfor %}{% endmacro %}

{#
    Around a query, a subquery whose columns are computed once for each row. PostgreSQL merges plain subqueries,
    which copies each formula into every place that uses it. It never merges one that starts with
    WITH, yet still passes filters down, drops unused columns and runs it in parallel.
    A view that starts with WITH does the same, at the price of a NULL for each column that is not used.
#}
{% macro computed_once() %}{{ adapter.dispatch('fenced', 'finhealth')(caller()) }}{% endmacro %}
{% macro default__fenced(query) %}(with step as ({{ query }}) select * from step){% endmacro %}

{# The days from one date to a later one. #}
{% macro days_between(first, last) %}{{ adapter.dispatch('days_between', 'finhealth')(first, last) }}{% endmacro %}
{% macro default__days_between(first, last) %}({{ last }} - {{ first }}){% endmacro %}

{# The year of a date. extract would return numeric, which is several times slower. #}
{% macro year_of(date) %}{{ adapter.dispatch('year_of', 'finhealth')(date) }}{% endmacro %}
{% macro default__year_of(date) %}cast(date_part('year', {{ date }}) as integer){% endmacro %}

{# The same day, some years later. #}
{% macro add_years(date, years) %}{{ adapter.dispatch('add_years', 'finhealth')(date, years) }}{% endmacro %}
{% macro default__add_years(date, years) %}({{ date }} + make_interval({{ years }})){% endmacro %}

{# A query with one column, n. #}
{% macro integers(first, last) %}{{ adapter.dispatch('integers', 'finhealth')(first, last) }}{% endmacro %}
{% macro default__integers(first, last) %}select generate_series({{ first }}, {{ last }}) as n{% endmacro %}

{# The larger of two numbers. Unlike greatest, which skips NULL, it leaves an unknown value unknown. #}
{% macro at_least(value, bound) %}{{ adapter.dispatch('at_least', 'finhealth')(value, bound) }}{% endmacro %}
{% macro default__at_least(value, bound) %}float8larger({{ value }}, {{ bound }}){% endmacro %}

{# The smaller of two numbers, likewise. #}
{% macro at_most(value, bound) %}{{ adapter.dispatch('at_most', 'finhealth')(value, bound) }}{% endmacro %}
{% macro default__at_most(value, bound) %}float8smaller({{ value }}, {{ bound }}){% endmacro %}

{# One integer divided by another, rounded towards zero. #}
{% macro quotient(value, divisor) %}{{ adapter.dispatch('whole_quotient', 'finhealth')(value, divisor) }}{% endmacro %}
{% macro default__whole_quotient(value, divisor) %}{{ value }} / {{ divisor }}{% endmacro %}

{# Whether a text matches a regular expression. #}
{% macro matches(value, pattern) %}{{ adapter.dispatch('matches', 'finhealth')(value, pattern) }}{% endmacro %}
{% macro default__matches(value, pattern) %}{{ value }} ~ '{{ pattern }}'{% endmacro %}

{# A 64-bit key for a filing that has none, from its company and its closing date. #}
{% macro filing_key(id, date) %}{{ adapter.dispatch('filing_key', 'finhealth')(id, date) }}{% endmacro %}
{% macro default__filing_key(id, date) %}hashtextextended({{ id }}, {{ date }} - date '1900-01-01'){% endmacro %}

{# An array, from a list of expressions. #}
{% macro array_of(elements) %}{{ adapter.dispatch('array_of', 'finhealth')(elements) }}{% endmacro %}
{% macro default__array_of(elements) %}array[{{ elements | join(', ') }}]{% endmacro %}

{# Aggregates the values that are not NULL into an ascending array. #}
{% macro sorted_array(value) %}{{ adapter.dispatch('sorted_array', 'finhealth')(value) }}{% endmacro %}
{% macro default__sorted_array(value) -%}
    array_agg({{ value }} order by {{ value }}) filter (where {{ value }} is not null)
{%- endmacro %}

{# Aggregates into an array of percentiles, by linear interpolation. #}
{% macro percentiles(value, shares) %}{{ adapter.dispatch('percentiles', 'finhealth')(value, shares) }}{% endmacro %}
{% macro default__percentiles(value, shares) -%}
    percentile_cont({{ array_of(shares) }}) within group (order by {{ value }})
{%- endmacro %}

{# How many elements of an ascending array are at most the value. NULL if either is. #}
{% macro count_up_to(value, array) %}{{ adapter.dispatch('count_up_to', 'finhealth')(value, array) }}{% endmacro %}
{% macro default__count_up_to(value, array) %}width_bucket({{ value }}, {{ array }}){% endmacro %}

{# The first element of an ascending array that is above the value, or NULL. Only the analysis uses it. #}
{% macro first_after(value, array) %}{{ array }}[{{ count_up_to(value, array) }} + 1]{% endmacro %}

{# Joins a row parts (term, contribution) for each place in two arrays. #}
{% macro rows_of(names, values) %}{{ adapter.dispatch('rows_of', 'finhealth')(names, values) }}{% endmacro %}
{% macro default__rows_of(names, values) -%}
    cross join lateral unnest({{ names }}, {{ values }}) as parts (term, contribution)
{%- endmacro %}

{# A JSON object, from a list of `'key', value`. A function takes at most 100 arguments. #}
{% macro json_object(members) %}{{ adapter.dispatch('json_object', 'finhealth')(members) }}{% endmacro %}
{% macro default__json_object(members) -%}
    (jsonb_build_object({{ members | batch(50) | map('join', ', ') | join(') || jsonb_build_object(') }}))
{%- endmacro %}

{# A member of a JSON object, as text. #}
{% macro json_text(object, name) %}{{ adapter.dispatch('json_text', 'finhealth')(object, name) }}{% endmacro %}
{% macro default__json_text(object, name) %}{{ object }} ->> '{{ name }}'{% endmacro %}

{#
    A number in a JSON object, or NULL if the key is absent or holds text. Our loader stores numbers as numbers.
    A user's own table may hold them as text or as booleans.
#}
{% macro json_number(object, name) %}
    {%- if not var.has_var('finhealth_filings') -%}
        {{ return(adapter.dispatch('json_number', 'finhealth')(object, name)) }}
    {%- endif -%}
    {%- set value = 'lower(trim(' ~ json_text(object, name) ~ '))' -%}
    case
        when {{ matches(value, '^[-+]?([0-9]{1,30}([.][0-9]{0,99})?|[.][0-9]{1,99})(e[-+]?[0-2]?[0-9])?$') }}
            then cast({{ value }} as {{ double() }})
        when {{ value }} = 'true' then 1
        when {{ value }} = 'false' then 0
    end
{%- endmacro %}
{% macro default__json_number(object, name) -%}
    {%- set member = object ~ " -> '" ~ name ~ "'" -%}
    case when jsonb_typeof({{ member }}) = 'number' then cast({{ member }} as double precision) end
{%- endmacro %}

{# The sum of the numbers in a JSON object whose keys match a pattern, or NULL if none does. #}
{% macro json_sum(object, pattern) %}{{ adapter.dispatch('json_sum', 'finhealth')(object, pattern) }}{% endmacro %}
{% macro default__json_sum(object, pattern) -%}
    (select {{ stable_sum('value') }} from jsonb_each({{ object }}) where key ~ '{{ pattern }}')
{%- endmacro %}

{# The names of a relation's columns, as a list. It is empty if the relation does not exist. #}
{% macro columns_of(relation) %}{{ return(adapter.dispatch('columns_of', 'finhealth')(relation)) }}{% endmacro %}
{% macro default__columns_of(relation) %}
    {{ return(select_rows(
        'select attname from pg_attribute where attrelid = to_regclass(' ~ text(relation) ~ ')'
        ~ ' and attnum > 0 and not attisdropped order by attnum'
    ) | map('first') | list) }}
{% endmacro %}

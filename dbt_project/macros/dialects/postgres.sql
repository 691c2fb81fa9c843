{# What differs between SQL dialects, with PostgreSQL's form as the default. #}

{% macro double() %}{{ return(type_name('double')) }}{% endmacro %}

{% macro type_name(kind) %}{{ return(adapter.dispatch('type_name', 'finhealth')(kind)) }}{% endmacro %}
{% macro default__type_name(kind) -%}
    {{ return({'double': 'double precision', 'json': 'jsonb', 'timestamp': 'timestamptz'}.get(kind, kind)) }}
{%- endmacro %}


{% macro as_decimal(value) %}{{ return(adapter.dispatch('as_decimal', 'finhealth')(value)) }}{% endmacro %}
{% macro default__as_decimal(value) %}cast({{ value }} as numeric){% endmacro %}


{# A string literal. #}
{% macro text(value) %}{{ return(adapter.dispatch('text', 'finhealth')(value)) }}{% endmacro %}
{% macro default__text(value) -%}
    {#- $ and * are escaped, so that no text can end a dollar-quoted block or imitate a comment. -#}
    {%- set value = value | string -%}
    {%- set escaped = value | replace("'", "''") -%}
    {%- if '$' in value or '/*' in value or '\\' in value -%}
        E'{{ escaped | replace('\\', '\\\\') | replace('$', '\\x24') | replace('*', '\\x2a') }}'
    {%- else -%}
        '{{ escaped }}'
    {%- endif -%}
{%- endmacro %}


{% macro days_between(first, last) %}{{ return(adapter.dispatch('days_between', 'finhealth')(first, last)) }}{% endmacro %}
{% macro default__days_between(first, last) %}({{ last }} - {{ first }}){% endmacro %}


{% macro year_of(date) %}{{ return(adapter.dispatch('year_of', 'finhealth')(date)) }}{% endmacro %}
{# extract returns numeric, which is several times slower. #}
{% macro default__year_of(date) %}cast(date_part('year', {{ date }}) as integer){% endmacro %}


{% macro add_years(date, years) %}{{ return(adapter.dispatch('add_years', 'finhealth')(date, years)) }}{% endmacro %}
{% macro default__add_years(date, years) %}({{ date }} + make_interval({{ years }})){% endmacro %}


{# A query with one column, n. #}
{% macro integers(first, last) %}{{ return(adapter.dispatch('integers', 'finhealth')(first, last)) }}{% endmacro %}
{% macro default__integers(first, last) %}select generate_series({{ first }}, {{ last }}) as n{% endmacro %}


{# Aggregates the values that are not NULL into an ascending array. #}
{% macro sorted_array(value) %}{{ return(adapter.dispatch('sorted_array', 'finhealth')(value)) }}{% endmacro %}
{% macro default__sorted_array(value) -%}
    array_agg({{ value }} order by {{ value }}) filter (where {{ value }} is not null)
{%- endmacro %}


{# How many elements of an ascending array are at most the value. NULL if either is. #}
{% macro count_up_to(value, array) %}{{ return(adapter.dispatch('count_up_to', 'finhealth')(value, array)) }}{% endmacro %}
{% macro default__count_up_to(value, array) %}width_bucket({{ value }}, {{ array }}){% endmacro %}


{#
    A number in a JSON object, or NULL if the key is absent or holds text. Our loader stores numbers as numbers.
    A user's own table may hold them as text or as booleans.
#}
{% macro json_number(object, name) %}
    {%- if not var.has_var('finhealth_filings') %}{{ return(adapter.dispatch('json_number', 'finhealth')(object, name)) }}{% endif -%}
    {%- set value = 'lower(trim(' ~ json_text(object, name) ~ '))' -%}
    case
        when {{ matches(value, '^[-+]?([0-9]{1,30}([.][0-9]{0,99})?|[.][0-9]{1,99})(e[-+]?[0-2]?[0-9])?$') }}
            then cast({{ value }} as {{ double() }})
        when {{ value }} = 'true' then 1
        when {{ value }} = 'false' then 0
    end
{%- endmacro %}
{% macro default__json_number(object, name) -%}
    case when jsonb_typeof({{ object }} -> '{{ name }}') = 'number' then cast({{ object }} -> '{{ name }}' as double precision) end
{%- endmacro %}


{# Unlike greatest and least, which skip NULL, these leave an unknown value unknown. #}
{% macro at_least(value, bound) %}{{ return(adapter.dispatch('at_least', 'finhealth')(value, bound)) }}{% endmacro %}
{% macro default__at_least(value, bound) %}float8larger({{ value }}, {{ bound }}){% endmacro %}

{% macro at_most(value, bound) %}{{ return(adapter.dispatch('at_most', 'finhealth')(value, bound)) }}{% endmacro %}
{% macro default__at_most(value, bound) %}float8smaller({{ value }}, {{ bound }}){% endmacro %}


{# A setting as text. On PostgreSQL, `set finhealth.NAME = ...` overrides it for one connection. #}
{% macro live_setting(name) %}{{ return(adapter.dispatch('live_setting', 'finhealth')(name)) }}{% endmacro %}
{% macro default__live_setting(name) -%}
    coalesce(nullif(current_setting('finhealth.{{ name }}', true), ''), nullif({{ text(setting(name)) }}, ''))
{%- endmacro %}


{% macro json_text(object, name) %}{{ return(adapter.dispatch('json_text', 'finhealth')(object, name)) }}{% endmacro %}
{% macro default__json_text(object, name) %}{{ object }} ->> '{{ name }}'{% endmacro %}


{# The sum of the numbers in a JSON object whose keys match a pattern, or NULL if none does. #}
{% macro json_sum(object, pattern) %}{{ return(adapter.dispatch('json_sum', 'finhealth')(object, pattern)) }}{% endmacro %}
{% macro default__json_sum(object, pattern) -%}
    (select cast(sum(cast(value as numeric)) as double precision) from jsonb_each({{ object }}) where key ~ '{{ pattern }}')
{%- endmacro %}


{# The names of a relation's columns. There are none if it does not exist. #}
{% macro columns_of(relation) %}{{ return(adapter.dispatch('columns_of', 'finhealth')(relation)) }}{% endmacro %}
{% macro default__columns_of(relation) %}
    {{ return(select_rows(
        'select attname from pg_attribute where attrelid = to_regclass(' ~ text(relation) ~ ')'
        ~ ' and attnum > 0 and not attisdropped order by attnum'
    ) | map('first') | list) }}
{% endmacro %}


{# From a list of `'key', value`. A function takes at most 100 arguments. #}
{% macro json_object(members) %}{{ return(adapter.dispatch('json_object', 'finhealth')(members)) }}{% endmacro %}
{% macro default__json_object(members) -%}
    ({% for batch in members | batch(50) %}jsonb_build_object({{ batch | join(', ') }}){{ ' || ' if not loop.last }}{% endfor %})
{%- endmacro %}


{# A 64-bit key for a filing that has none. #}
{% macro filing_key(company_id, closing_date) %}{{ return(adapter.dispatch('filing_key', 'finhealth')(company_id, closing_date)) }}{% endmacro %}
{% macro default__filing_key(company_id, closing_date) %}hashtextextended({{ company_id }}, {{ closing_date }} - date '1900-01-01'){% endmacro %}


{% macro matches(value, pattern) %}{{ return(adapter.dispatch('matches', 'finhealth')(value, pattern)) }}{% endmacro %}
{% macro default__matches(value, pattern) %}{{ value }} ~ '{{ pattern }}'{% endmacro %}


{% macro whole_quotient(value, divisor) %}{{ return(adapter.dispatch('whole_quotient', 'finhealth')(value, divisor)) }}{% endmacro %}
{% macro default__whole_quotient(value, divisor) %}{{ value }} / {{ divisor }}{% endmacro %}


{% macro array_of(elements) %}{{ return(adapter.dispatch('array_of', 'finhealth')(elements)) }}{% endmacro %}
{% macro default__array_of(elements) %}array[{{ elements | join(', ') }}]{% endmacro %}


{# Aggregates into an array, by linear interpolation. #}
{% macro percentiles(value, fractions) %}{{ return(adapter.dispatch('percentiles', 'finhealth')(value, fractions)) }}{% endmacro %}
{% macro default__percentiles(value, fractions) %}percentile_cont({{ array_of(fractions) }}) within group (order by {{ value }}){% endmacro %}


{# Joins a row parts (term, contribution) for each place in two arrays. #}
{% macro rows_of(names, values) %}{{ return(adapter.dispatch('rows_of', 'finhealth')(names, values)) }}{% endmacro %}
{% macro default__rows_of(names, values) %}cross join lateral unnest({{ names }}, {{ values }}) as parts (term, contribution){% endmacro %}

{# double()  →  double precision #}
{% macro double() %}{{ type_name('double') }}{% endmacro %}


{#
    The list for an IN. It always holds the empty text, so it is never empty.
    text_list(['a', 'b'])  →  '', 'a', 'b'
#}
{% macro text_list(values) %}''{% for value in values if value %}, {{ text(value) }}{% endfor %}{% endmacro %}


{#
    Around a query, a subquery whose columns are computed once for each row.
    Around `select 1` it gives (with fence as (select) select 1)
#}
{% macro computed_once() %}{{ fenced(caller()) }}{% endmacro %}


{#
    The first element of an ascending array that is above the value, or NULL.
    first_after('day', 'days')  →  (days)[width_bucket(day, days) + 1]
#}
{% macro first_after(value, array) %}{{ element_of(array, count_up_to(value, array) ~ ' + 1') }}{% endmacro %}


{# A form of discrete_percentile for any dialect: the element of the sorted values at the share times their count. #}
{% macro percentile_by_sorting(value, share, descending, where) -%}
    {%- set kept = 'case when ' ~ where ~ ' then ' ~ value ~ ' end' if where else value -%}
    {%- set place = 'greatest(1, cast(ceil(' ~ typed(share, 'double') ~ ' * count(' ~ kept ~ ')) as bigint))' -%}
    {{ element_of(sorted_array(kept), 'count(' ~ kept ~ ') + 1 - ' ~ place if descending else place) }}
{%- endmacro %}


{# A JSON path as a list: steps_of('years')  →  ['years'] #}
{% macro steps_of(path) %}{{ return([path] if path is string else path) }}{% endmacro %}


{#
    A number in a JSON object, or NULL if the key is absent or holds text. Our loader stores numbers as numbers.
    A user's own table may hold them as text or as booleans.
#}
{% macro json_number(object, name) %}
    {%- if not var.has_var('finhealth_filings') -%}
        {{ return(json_double(object, name)) }}
    {%- endif -%}
    {%- set value = 'lower(trim(' ~ json_text(object, name) ~ '))' -%}
    case
        when {{ matches(value, '^[-+]?([0-9]{1,30}([.][0-9]{0,99})?|[.][0-9]{1,99})(e[-+]?[0-2]?[0-9])?$') }}
            then cast({{ value }} as {{ double() }})
        when {{ value }} = 'true' then 1
        when {{ value }} = 'false' then 0
    end
{%- endmacro %}

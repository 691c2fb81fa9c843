{#
    A code or a word in lower case, whatever the database's collation. A Turkish one would give I no dot.
    lower_case('event')  →  lower(translate(event, 'I', 'i'))
#}
{% macro lower_case(value) %}lower(translate({{ value }}, 'I', 'i')){% endmacro %}


{# The same in upper case. #}
{% macro upper_case(value) %}upper(translate({{ value }}, 'i', 'I')){% endmacro %}

{# A year or a number of days from a model's settings. A model file may hold any text there, which gives NULL. #}
{% macro stated_number(words) -%}
    cast(substring({{ words }} from '^[1-9][0-9]{0,3}$') as integer)
{%- endmacro %}

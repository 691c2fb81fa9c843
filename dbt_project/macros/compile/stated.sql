{# What a model's settings state, which may be any text from a model file. #}

{#
    A year or a number of days, or NULL for anything else.
    stated_number('x')  →  cast(substring(x from '^[1-9][0-9]{0,3}$') as integer)
#}
{% macro stated_number(words) -%}
    cast(substring({{ words }} from '^[1-9][0-9]{0,3}$') as integer)
{%- endmacro %}


{# A weight as JSON writes it, such as 0.25, or NULL for anything else. #}
{% macro stated_weight(words) -%}
    cast(substring({{ words }} from '^[0-9]{1,16}(?:[.][0-9]{1,40})?$') as float8)
{%- endmacro %}


{# The key under which a loaded column is kept, from the name that a user typed: 'Échantillon 2' gives echantillon_2. #}
{% macro extra_key(name) -%}
    regexp_replace(trim(
        regexp_replace(translate({{ lower_case(name) }}, 'àâäçéèêëîïôöùûü', 'aaaceeeeiioouuu'), '[\W_]+', '_', 'g'), '_'
    ), '^extra_', '')
{%- endmacro %}

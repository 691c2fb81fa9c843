{# The key under which a loaded column is kept, from its name as a user typed it: 'Échantillon 2' gives echantillon_2. #}
{% macro extra_key(name) -%}
    regexp_replace(
        trim(regexp_replace(translate(lower({{ name }}), 'àâäçéèêëîïôöùûü', 'aaaceeeeiioouuu'), '[\W_]+', '_', 'g'), '_'),
        '^extra_', ''
    )
{%- endmacro %}

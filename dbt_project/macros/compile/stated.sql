{# What a model's settings state, which may be any text from a model file. #}

{#
    A text as a type if it matches a pattern, and else NULL.
    cast_if('x', '^[0-9]$', 'integer')  →  case when x ~ '^[0-9]$' then cast(x as integer) end
#}
{% macro cast_if(words, pattern, kind) -%}
    case when {{ matches(words, pattern) }} then {{ typed(words, kind) }} end
{%- endmacro %}


{# A year or a number of days, or NULL for anything else. #}
{% macro stated_number(words) %}{{ cast_if(words, '^[1-9][0-9]{0,3}$', 'integer') }}{% endmacro %}


{# A weight as JSON writes it, such as 0.25, or NULL for anything else. #}
{% macro stated_weight(words) %}{{ cast_if(words, '^[0-9]{1,16}([.][0-9]{1,40})?$', 'double') }}{% endmacro %}


{#
    What a column of --split may say for a part of the sample, as samples.yml lists it.
    words_for_part('train')  →  'train', 'training', '0', 'false'
#}
{% macro words_for_part(part) -%}
    {%- for word in described('int_model_samples').config.meta.get('words', {}).get(part, []) -%}
        {{ text(word) }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{# The key under which a loaded column is kept, from the name that a user typed: 'Échantillon 2' gives echantillon_2. #}
{% macro extra_key(name) -%}
    {%- set unaccented = 'translate(' ~ lower_case(name) ~ ", 'àâäçéèêëîïôöùûü', 'aaaceeeeiioouuu')" -%}
    {%- set joined = replace_matches(unaccented, '[^[:alnum:]]+', '_') -%}
    {{ replace_matches("trim(both '_' from " ~ joined ~ ')', '^extra_', '') }}
{%- endmacro %}


{#
    The text in the loaded column that a version names: the filing's own, else its company's.
    extra_cell('split_column')  →  coalesce(own.extras ->> split_column, companies.extras ->> split_column)
#}
{% macro extra_cell(key) -%}
    coalesce({{ json_text_by('own.extras', key) }}, {{ json_text_by('companies.extras', key) }})
{%- endmacro %}

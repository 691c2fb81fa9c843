{# Each setting's default, and what else it may be: a range of numbers, or a pattern with its meaning in words. #}
{% macro known_settings() %}
    {{ return({
        'lower_percentile': {'default': 0.01, 'range': [0, 0.5]},
        'upper_percentile': {'default': 0.99, 'range': [0.5, 1]},
        'minimum_population': {'default': 1000, 'range': [0, 999999999]},
        'statistics': {'default': 'stored', 'pattern': 'stored|frozen|live', 'words': 'stored, frozen or live'},
        'stored_scores': {'default': 'none', 'pattern': 'none|copy|history', 'words': 'none, copy or history'},
        'marts': {'default': 'live', 'pattern': 'live|stored', 'words': 'live or stored'},
        'primary_models': {
            'default': 'nbb_2011',
            'pattern': '[a-z][a-z0-9_]*(,[a-z][a-z0-9_]*)*',
            'words': 'names of models with commas between them, such as nbb_2011,altman_z_prime',
        },
        'foreign_models': {
            'default': 'none',
            'pattern': '[a-z][a-z0-9_]*(,[a-z][a-z0-9_]*)*',
            'words': 'none, or names of models with commas between them',
        },
        'loss_given_default': {'default': 0.45, 'range': [0, 1]},
        'currency': {'default': 'EUR', 'pattern': '[A-Z]{3}', 'words': 'a code of three capitals, such as EUR'},
        'minimum_peers': {'default': 30, 'range': [0, 999999999]},
        'minimum_capital_private': {'default': none, 'range': [0, 999999999999]},
        'minimum_capital_public': {'default': none, 'range': [0, 999999999999]},
        'horizon_days': {'default': 1095, 'range': [1, 9999]},
        'as_of': {
            'default': '',
            'pattern': '([0-9]{4}-[0-9]{2}-[0-9]{2}([ T].*)?)?',
            'words': 'a date, such as 2024-12-31',
        },
        'failure_events': {
            'default': 'failure,bankruptcy,judicial_administration,judicial_reorganisation',
            'pattern': '[^,]+(,[^,]+)*',
            'words': 'events with commas between them, such as bankruptcy,liquidation',
        },
    }) }}
{% endmacro %}


{#
    A setting is the dbt variable finhealth_NAME, else its row in the settings table, else its default.
    setting('minimum_peers')  →  30.0
#}
{% macro setting(name) -%}
    {%- set rule = known_settings()[name] -%}
    {%- set value = var('finhealth_' ~ name, none) -%}
    {%- if value is none -%}
        {%- set rows = read_table('settings', 'value', 'name = ' ~ text(name)) -%}
        {%- set value = rows[0][0] if rows else rule.default -%}
    {%- endif -%}
    {%- if value is none %}{{ return(none) }}{% endif -%}
    {%- if name in ('failure_events', 'primary_models', 'foreign_models') -%}
        {#- A list may be a text or a YAML list. It is spelt as a user's events are. -#}
        {%- set words = value.split(',') if value is string else value -%}
        {%- set value = words | map('trim') | join(',') | lower | replace(' ', '_') -%}
    {%- endif -%}
    {%- if rule.range and not rule.range[0] <= value | float(-1) <= rule.range[1] -%}
        {{ refuse('The setting ' ~ name ~ ' must be a number from ' ~ rule.range | join(' to ') ~ ', not ' ~ value) }}
    {%- elif rule.pattern and not modules.re.fullmatch(rule.pattern, value | string) -%}
        {{ refuse('The setting ' ~ name ~ ' must be ' ~ rule.words ~ ', not ' ~ value) }}
    {%- endif -%}
    {{ return(value | float if rule.range else value) }}
{%- endmacro %}


{#
    A number that has no default, as SQL.
    setting_or_null('minimum_capital_public')  →  cast(null as float8), or if it is set, cast(500000.0 as float8)
#}
{% macro setting_or_null(name) -%}
    {%- set value = setting(name) -%}
    cast({{ 'null' if value is none else value }} as {{ double() }})
{%- endmacro %}


{#
    A setting as text, which `set finhealth.NAME = ...` overrides for one connection on PostgreSQL.
    live_setting('horizon_days')  →  coalesce(nullif(current_setting('finhealth.horizon_days', true), ''), ...'1095.0')
#}
{% macro live_setting(name) -%}
    coalesce({{ session_setting(name) }}, nullif({{ text(setting(name)) }}, ''))
{%- endmacro %}


{# Whether the variable finhealth_NAME is true. From env_var it is text, and to Jinja the text 'false' is true. #}
{% macro is_on(name) %}
    {%- set word = var('finhealth_' ~ name, false) | string | lower -%}
    {%- if word not in ('true', 'yes', '1', 'false', 'no', '0', 'none', '') -%}
        {{ refuse('finhealth_' ~ name ~ ' must be true or false, not ' ~ word) }}
    {%- endif -%}
    {{ return(word in ('true', 'yes', '1')) }}
{% endmacro %}


{#
    The statements that note in registry_log which models a build put in use. It is a hook of int_primary.
    →  call "finhealth".log_models_in_use('primary_models', 'mine,altman_z'); call ...('foreign_models', 'none');
#}
{% macro log_models_in_use() %}
    {%- for name in ['primary_models', 'foreign_models'] %}
call {{ installed('log_models_in_use') }}({{ text(name) }}, {{ text(setting(name)) }});
    {%- endfor %}
{%- endmacro %}

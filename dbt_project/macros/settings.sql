{# Each setting's default, and what else it may be: a range of numbers, or a pattern with its meaning in words. #}
{% macro known_settings() %}
    {{ return({
        'lower_percentile': {'default': 0.01, 'range': [0, 0.5]},
        'upper_percentile': {'default': 0.99, 'range': [0.5, 1]},
        'minimum_population': {'default': 1000, 'range': [0, 999999999]},
        'statistics': {'default': 'stored', 'pattern': 'stored|frozen|live', 'words': 'stored, frozen or live'},
        'stored_scores': {'default': 'none', 'pattern': 'none|copy|history', 'words': 'none, copy or history'},
        'loss_given_default': {'default': 0.45, 'range': [0, 1]},
        'minimum_peers': {'default': 30, 'range': [0, 999999999]},
        'minimum_capital_private': {'default': 125000, 'range': [0, 999999999999]},
        'minimum_capital_public': {'default': 500000, 'range': [0, 999999999999]},
        'horizon_days': {'default': 1095, 'range': [1, 9999]},
        'as_of': {'default': '', 'pattern': '([0-9]{4}-[0-9]{2}-[0-9]{2}([ T].*)?)?', 'words': 'a date, such as 2024-12-31'},
        'failure_events': {
            'default': 'failure,bankruptcy,judicial_administration,judicial_reorganisation',
            'pattern': '[^,]+(,[^,]+)*', 'words': 'events with commas between them, such as bankruptcy,liquidation',
        },
    }) }}
{% endmacro %}


{# A setting is the dbt variable finhealth_NAME, else its row in the settings table, else its default. #}
{% macro setting(name) -%}
    {%- set rule = known_settings()[name] -%}
    {%- set value = var('finhealth_' ~ name, none) -%}
    {%- if value is none -%}
        {%- set rows = read_table('settings', 'value', 'name = ' ~ text(name)) -%}
        {%- set value = rows[0][0] if rows else rule.default -%}
    {%- endif -%}
    {%- if name == 'failure_events' -%}
        {#- In the spelling that a user's events are given. -#}
        {%- set value = (value.split(',') if value is string else value) | map('trim') | join(',') | lower | replace(' ', '_') -%}
    {%- endif -%}
    {%- if rule.range and not rule.range[0] <= value | float(-1) <= rule.range[1] -%}
        {{ exceptions.raise_compiler_error('The setting ' ~ name ~ ' must be a number from ' ~ rule.range | join(' to ') ~ ', not ' ~ value) }}
    {%- elif rule.pattern and not modules.re.fullmatch(rule.pattern, value | string) -%}
        {{ exceptions.raise_compiler_error('The setting ' ~ name ~ ' must be ' ~ rule.words ~ ', not ' ~ value) }}
    {%- endif -%}
    {{ return(value | float if rule.range else value) }}
{%- endmacro %}


{# A variable that is true or false. From env_var it is text, and to Jinja the text 'false' is true. #}
{% macro is_on(name) %}
    {%- set word = var('finhealth_' ~ name, false) | string | lower -%}
    {%- if word not in ('true', 'yes', '1', 'false', 'no', '0', 'none', '') -%}
        {{ exceptions.raise_compiler_error('finhealth_' ~ name ~ ' must be true or false, not ' ~ word) }}
    {%- endif -%}
    {{ return(word in ('true', 'yes', '1')) }}
{% endmacro %}

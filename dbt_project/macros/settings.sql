{# A setting is the dbt variable finhealth_NAME, else its row in the settings table, else its default. #}
{% macro setting(name) -%}
    {%- set defaults = {
        'lower_percentile': 0.01,
        'upper_percentile': 0.99,
        'minimum_population': 1000,
        'statistics': 'stored',
        'stored_scores': 'none',
        'loss_given_default': 0.45,
        'minimum_peers': 30,
        'minimum_capital_private': 125000,
        'minimum_capital_public': 500000,
        'horizon_days': 1095,
        'as_of': '',
        'failure_events': 'failure,bankruptcy,judicial_administration,judicial_reorganisation',
    } -%}
    {%- set value = var('finhealth_' ~ name, none) -%}
    {%- if value is none -%}
        {%- set rows = finhealth.read_table('settings', 'value', 'name = ' ~ finhealth.text(name)) -%}
        {%- set value = rows[0][0] if rows else defaults[name] -%}
    {%- endif -%}
    {%- if defaults[name] is number and value | float(none) is none -%}
        {{ exceptions.raise_compiler_error('The setting ' ~ name ~ ' must be a number, not ' ~ value) }}
    {%- endif -%}
    {{ return(value | float if defaults[name] is number else value) }}
{%- endmacro %}

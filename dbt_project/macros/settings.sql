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
    {%- if rule.is_list -%}
        {%- set words = value.split(',') if value is string else value -%}
        {%- set value = words | map('trim') | join(',') | lower | replace(' ', '_') -%}
    {%- endif -%}
    {%- if not is_allowed(rule, value | string) -%}
        {%- set wanted = 'a number from ' ~ rule.range | join(' to ') if rule.range else rule.words -%}
        {{ refuse('The setting ' ~ name ~ ' must be ' ~ wanted ~ ', not ' ~ value) }}
    {%- endif -%}
    {{ return(value | float if rule.range else value) }}
{%- endmacro %}


{# Whether a rule of known_settings allows a text. is_allowed({'range': [0, 1]}, '45')  →  false #}
{% macro is_allowed(rule, given) %}
    {%- if rule.range -%}
        {{ return(rule.range[0] <= given | float(-1) <= rule.range[1]) }}
    {%- elif not modules.re.fullmatch(rule.pattern, given) -%}
        {{ return(false) }}
    {%- elif rule.is_date and given -%}
        {{ return(is_a_day(given[:4] | int, given[5:7] | int, given[8:10] | int)) }}
    {%- endif -%}
    {{ return(true) }}
{% endmacro %}


{# is_a_day(2023, 2, 29)  →  false #}
{% macro is_a_day(year, month, day) %}
    {%- set is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0) -%}
    {%- set lengths = [31, 29 if is_leap else 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] -%}
    {{ return(year > 0 and 1 <= month <= 12 and 1 <= day <= lengths[month - 1]) }}
{% endmacro %}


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

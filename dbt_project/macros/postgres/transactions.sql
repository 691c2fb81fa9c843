{# Runs SQL, in a transaction that stays open. #}
{% macro begin_sql(sql, name='step') %}
    {% do log(sql, info=true) if is_scripted() %}
    {% call statement(name) %}set local lock_timeout = '{{ lock_wait() }}s'; {{ sql }}{% endcall %}
{% endmacro %}


{# Runs SQL, and commits. #}
{% macro commit_sql(sql) %}
    {% do begin_sql(sql) %}
    {% do adapter.commit() %}
{% endmacro %}


{# True for `finhealth export --sql`, which builds a new database in the plainest statements and keeps them. #}
{% macro is_scripted() %}
    {{ return(var('finhealth_scripted', false)) }}
{% endmacro %}


{# How many seconds to wait for a lock. #}
{% macro lock_wait() %}
    {{ return([1, var('finhealth_lock_wait', env_var('FINHEALTH_LOCK_WAIT', 60)) | int] | max) }}
{% endmacro %}


{#
    The statements that define some routines of the folder routines/, and call the last one.

    A package installs nothing in a user's database, and dbt reads no files but macros. So each file there is plain SQL
    between two comments that make it a macro, and its routines are temporary.

    call_routine('widen_table', ["'t'", "'v'"], needs=['between_queries'])
    →  create or replace procedure pg_temp.between_queries ...; create ...; call pg_temp.widen_table('t', 'v');
#}
{% macro call_routine(name, arguments, needs=[]) %}
    {%- set definitions = {
        'between_queries': routine__between_queries,
        'drop_other_parts': routine__drop_other_parts,
        'drop_retired_views': routine__drop_retired_views,
        'replace_view': routine__replace_view,
        'widen_table': routine__widen_table,
    } -%}
    {%- for routine in needs + [name] %}
{{ definitions[routine]() }}
    {%- endfor %}
call pg_temp.{{ name }}({{ arguments | join(', ') }});
{% endmacro %}

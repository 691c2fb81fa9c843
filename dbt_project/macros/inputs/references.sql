{#
    dbt finds ref and source here first, for our nodes alone. They differ from dbt's own in two ways.

    Our models always name their package, so a bare name comes from a user's variable, and never means a model of ours.
    They ignore --empty and --sample, whose filters would stay in views that are replaced in place.
#}
{% macro ref() %}
    {%- set like_inputs = [
        'stg_companies', 'stg_filings', 'stg_statements', 'company_events', 'filing_facts', 'statement_lines',
    ] -%}
    {%- set names = [project_name, varargs[0]] if varargs | length == 1 and varargs[0] in like_inputs else varargs -%}
    {{ return(unfiltered((overridden('ref') or builtins.ref)(*names, **kwargs))) }}
{% endmacro %}


{# See ref. #}
{% macro source(source_name, table_name) %}
    {{ return(unfiltered((overridden('source') or builtins.source)(source_name, table_name))) }}
{% endmacro %}


{# A relation without the filters of --empty and --sample. #}
{% macro unfiltered(relation) %}
    {{ return(relation if relation is string else relation.replace(limit=none, event_time_filter=none)) }}
{% endmacro %}


{# The user's own macro of this name, if their project has one. #}
{% macro overridden(name) %}
    {{ return(context.get(project_name, {}).get(name) if project_name != 'finhealth' else none) }}
{% endmacro %}

{#
    dbt applies this to our own nodes only. On the tables that finhealth installs, the views go beside them.
    In a user's project the names pass through that project's own rule, which by default puts the target's schema first.
#}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {%- set home = var('finhealth_schema', 'finhealth' if finhealth.is_package() else target.schema) -%}
    {%- set internal = var('finhealth_internal_schema', home ~ '_internal') -%}
    {%- set name = internal if custom_schema_name == 'internal' else custom_schema_name or home -%}
    {%- if finhealth.is_package() -%}
        {%- set theirs = context.get(project_name, {}).get('generate_schema_name') if project_name != 'finhealth' -%}
        {{ (theirs or dbt.generate_schema_name)(name, node) }}
    {%- else -%}
        {{ name }}
    {%- endif -%}
{%- endmacro %}


{% macro internal_schema() -%}
    {{ return(graph.nodes['model.finhealth.int_features'].schema) }}
{%- endmacro %}


{# A table or routine that finhealth installs. #}
{% macro installed(name) -%}
    {{ return(adapter.quote(var('finhealth_schema', target.schema)) ~ '.' ~ name) }}
{%- endmacro %}

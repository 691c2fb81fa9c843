{#
    dbt applies this to our own nodes only. On the tables that finhealth installs, the views go beside them.
    In a user's project the names pass through that project's own rule, which by default puts the target's schema first.
#}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {%- set home = var('finhealth_schema', 'finhealth' if is_package() else target.schema) -%}
    {%- set internal = var('finhealth_internal_schema', home ~ '_internal') -%}
    {%- set name = internal if custom_schema_name == 'internal' else custom_schema_name or home -%}
    {%- if is_package() -%}
        {{ (overridden('generate_schema_name') or dbt.generate_schema_name)(name, node) }}
    {%- else -%}
        {{ name }}
    {%- endif -%}
{%- endmacro %}


{#
    Where a user's rule puts every model in one schema, our stg_ and int_ views get a prefix, since theirs may have the same names.
    dbt calls this for each of our nodes while it parses, which is also the moment to refuse before anything is built.
#}
{% macro generate_alias_name(custom_alias_name, node) -%}
    {%- set name = (overridden('generate_alias_name') or dbt.generate_alias_name)(custom_alias_name, node) | trim -%}
    {%- if is_package() and node.resource_type == 'model' -%}
        {%- do check_materialization(node) -%}
        {%- set their_schema = (overridden('generate_schema_name') or dbt.generate_schema_name)(none, node) | trim -%}
        {{ 'finhealth_' if name.startswith(('stg_', 'int_')) and node.schema == their_schema }}
    {%- endif -%}
    {{ name }}
{%- endmacro %}


{# dbt makes only the schemas of the selected models, and a public one keeps its parts in the internal schema. #}
{% macro make_internal_schema() %}
    {%- set schema = adapter.quote(internal_schema()) -%}
    {%- if not select_rows('select to_regnamespace(' ~ text(schema) ~ ')')[0][0] -%}
        {%- do commit_sql(
            'select pg_advisory_xact_lock(hashtext(' ~ text(schema) ~ ')); create schema if not exists ' ~ schema
        ) -%}
    {%- endif -%}
{% endmacro %}


{% macro internal_schema() -%}
    {{ return(graph.nodes['model.finhealth.int_features'].schema) }}
{%- endmacro %}


{# A table or routine that finhealth installs. #}
{% macro installed(name) -%}
    {{ return(adapter.quote(var('finhealth_schema', target.schema)) ~ '.' ~ name) }}
{%- endmacro %}

{#
    dbt applies this to our own nodes only. On the tables that finhealth installs, the views go beside them:
    no schema gives finhealth, and `internal` gives finhealth_internal. In a user's project those names pass
    through that project's own rule, which by default puts the target's schema first: analytics_finhealth.
#}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {%- set home = var('finhealth_schema', 'finhealth' if is_package() else target.schema) -%}
    {%- set internal = var('finhealth_internal_schema', home ~ '_internal') -%}
    {%- set name = internal if custom_schema_name == 'internal' else custom_schema_name or home -%}
    {{ users_schema_name(name, node) if is_package() else name }}
{%- endmacro %}


{# The schema that the user's own rule gives for a name. #}
{% macro users_schema_name(name, node) %}
    {{ return((overridden('generate_schema_name') or dbt.generate_schema_name)(name, node) | trim) }}
{% endmacro %}


{#
    Where a user's rule puts every model in one schema, theirs may have the same names as our stg_ and int_ views.
    So there stg_companies becomes finhealth_stg_companies.
    dbt calls this for each of our nodes while it parses, which is also the moment to refuse before anything is built.
#}
{% macro generate_alias_name(custom_alias_name, node) -%}
    {%- set name = (overridden('generate_alias_name') or dbt.generate_alias_name)(custom_alias_name, node) | trim -%}
    {%- if is_package() and node.resource_type == 'model' -%}
        {%- do check_materialization(node) -%}
        {{ 'finhealth_' if name.startswith(('stg_', 'int_')) and node.schema == users_schema_name(none, node) }}
    {%- endif -%}
    {{ name }}
{%- endmacro %}


{# Makes the internal schema. dbt makes only those of the selected models, and a public one keeps its parts there. #}
{% macro make_internal_schema() %}
    {%- set schema = adapter.quote(internal_schema()) -%}
    {%- if not select_rows('select to_regnamespace(' ~ text(schema) ~ ')')[0][0] -%}
        {%- do commit_sql(
            'select pg_advisory_xact_lock(hashtext(' ~ text(schema) ~ ')); create schema if not exists ' ~ schema
        ) -%}
    {%- endif -%}
{% endmacro %}


{# internal_schema()  →  finhealth_internal #}
{% macro internal_schema() -%}
    {{ return(described('int_features').schema) }}
{%- endmacro %}


{#
    A table or routine that finhealth installs.
    installed('settings')  →  "finhealth".settings
#}
{% macro installed(name) -%}
    {{ return(adapter.quote(var('finhealth_schema', target.schema)) ~ '.' ~ name) }}
{%- endmacro %}

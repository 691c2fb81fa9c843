{#
    A view that is replaced in place. dbt's own drops with CASCADE, which takes users' views and
    grants with it and fails the queries that run meanwhile.
#}
{% materialization stable_view, adapter='postgres' %}
    {%- set relation = this.incorporate(type='view') -%}
    {%- set is_internal = config.get('schema') == 'internal' -%}
    {% do make_internal_schema() if not is_internal %}
    {{ run_hooks(pre_hooks) }}
    {% if is_stored(model) %}
        {% do publish_view(relation, store_rows(relation, sql)) %}
    {% else %}
        {%- set before, query, after = split_late_parts(relation, sql) %}
        {% do publish_view(relation, before ~ replace_view(relation, query, is_internal) ~ after) %}
    {% endif %}
    {% do commit_sql(drop_retired_views()) if not is_scripted() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{# Runs the statements that make a view, and adds its comments and grants, in one transaction. #}
{% macro publish_view(relation, ddl) %}
    {% do begin_sql(ddl ~ take_after_sibling(relation) ~ describe(relation), 'main') %}
    {% if config.get('contract').enforced %}
        {#- Features come after the columns of the contract. The view's row type has them, and needs no plan. -#}
        {% set columns = model.columns | join(', ') if config.get('meta').lists_features else '*' %}
        {% do get_assert_columns_equivalent('select ' ~ columns ~ ' from unnest(null::' ~ relation ~ '[])') %}
    {% endif %}
    {% if config.get('grants') %}
        {#- dbt would take PUBLIC for the name of a role. -#}
        {% do run_query('revoke all on ' ~ relation ~ ' from public') %}
        {% do apply_grants(relation, config.get('grants'), should_revoke=true) %}
    {% endif %}
    {% do run_hooks(post_hooks) %}
    {% do adapter.commit() %}
{% endmacro %}


{# The statements that give a view a new query. routines/replace_view.sql says what becomes of its columns. #}
{% macro replace_view(relation, query, is_internal=false) %}
    {%- if is_scripted() %}{{ return('\ncreate view ' ~ relation ~ ' as\n' ~ query | trim ~ '\n;\n') }}{% endif %}
    {%- set arguments = [text(relation.include(database=false)), is_internal, our_schemas(), our_views()] %}
create temporary view finhealth_candidate as {{ query }}
;
{{ call_routine('replace_view', arguments, needs=['between_queries']) }}
drop view pg_temp.finhealth_candidate;
{% endmacro %}


{#
    The descriptions of the model and of the features that it lists, as comments.
        comment on view finhealth.ratios is 'One row for each ...';
        comment on column finhealth.ratios."filing_id" is ...
#}
{% macro describe(relation) %}
    {%- set features = listed_features(model.name) if config.get('meta').lists_features else {} %}
comment on view {{ relation }} is {{ text(model.description | trim) }};
    {%- for name, column in dict(model.columns, **features).items() %}
comment on column {{ relation }}.{{ adapter.quote(name) }} is {{ text(column.description | trim) }};
    {%- endfor %}
{% endmacro %}

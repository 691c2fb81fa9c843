{# The statements that make the view NAME of a stored model, which reads the table or the live view. #}
{% macro read_rows(relation, mode, stored, live) %}
    {%- set meta = config.get('meta') -%}
    {%- set query = 'select * from ' ~ (live if mode == 'live' else stored) -%}
    {%- if mode == 'stored' and meta.kind == 'marts' and not is_package() -%}
        {%- set query = stored_unless_overridden(stored, live) -%}
    {%- elif mode == 'live' and meta.study -%}
        {%- set query = once_in_a_query(live, meta.key) -%}
    {%- endif -%}
    {%- set parts, query, unused_parts = split_late_parts(relation, query) -%}
    {{ return(parts ~ replace_view(relation, query) ~ unused_parts) }}
{% endmacro %}


{#
    A mart's stored rows, or its live ones on a connection that has its own as-of date or asks for them.
    PostgreSQL drops the other branch before it plans. A WHERE inside a branch would keep joins from the indexes.
#}
{% macro stored_unless_overridden(stored, live) %}
    {%- set columns = columns_of(live) | join(', ') -%}
    {%- set follows_labels = 'int_label_settings' in ancestors(model) | map(attribute='name') %}
    {%- set was_planned_live = installed('was_planned_live') ~ '(' ~ follows_labels ~ ')' %}
    select {{ columns }}
    from (
        select {{ columns }}, false as is_live from {{ stored }}
        union all
        select {{ columns }}, true
        from {% call planned_late() %}select {{ columns }} from {{ live }}{% endcall %} as live
    ) as either
    where is_live = {{ was_planned_live }}
        and {{ installed('checked_plan') }}({{ was_planned_live }}, {{ follows_labels }})
{% endmacro %}


{#
    A statistic that is not stored. Without MATERIALIZED, a nested loop could compute it again for each filing.
    DISTINCT ON removes no row, but lets PostgreSQL drop a join whose columns are not used.
#}
{% macro once_in_a_query(live, key) %}
    with computed as materialized (select * from {{ live }})
    select distinct on ({{ key }}) * from computed
{% endmacro %}

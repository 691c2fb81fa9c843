{# The statements that make the view NAME of a stored model, which reads the table or the live view. #}
{% macro read_rows(relation, mode, stored, live) %}
    {%- set meta, before = config.get('meta'), '' -%}
    {%- set query = 'select * from ' ~ (live if mode == 'live' else stored) -%}
    {%- if mode == 'stored' and not is_package() and meta.kind == 'marts' -%}
        {%- set query = stored_unless_overridden(stored, live) -%}
    {%- elif mode == 'stored' and not is_package() and meta.waits_for -%}
        {%- set before, query = create_computing_function(live), stored_unless_deferred(stored, live) -%}
    {%- endif -%}
    {%- set parts, query, unused_parts = split_late_parts(relation, query) -%}
    {{ return(before ~ parts ~ replace_view(relation, query) ~ unused_parts) }}
{% endmacro %}


{#
    A mart's stored rows, or its live ones on a connection that has its own model or as-of date.
    PostgreSQL drops the other branch before it plans. A WHERE inside a branch would keep joins from the indexes.
#}
{% macro stored_unless_overridden(stored, live) %}
    {%- set columns = columns_of(live) | join(', ') -%}
    {%- set follows_labels = 'int_label_settings' in ancestors(model) | map(attribute='name') %}
    select {{ columns }}
    from (
        select {{ columns }}, false as is_live from {{ stored }}
        union all
        select {{ columns }}, true
        from {% call planned_late() %}select {{ columns }} from {{ live }}{% endcall %} as live
    ) as either
    where is_live = {{ installed('reads_live') }}({{ follows_labels }})
{% endmacro %}


{#
    A statistic's stored rows, with each part whose refresh was put off computed instead.
    A filter on the year or the model reaches the list of parts, so the others are not computed. DISTINCT ON lets
    PostgreSQL drop a join whose columns are not used. The + 0 and is_computed make it sort, even for one year, so that
    a loop computes each part once.
#}
{% macro stored_unless_deferred(stored, live) %}
    {%- set meta, columns, computed = config.get('meta'), columns_of(live), [] -%}
    {%- set part = {'fiscal_year': 'part.fiscal_year + 0'} if meta.by_year else {} -%}
    {%- do part.update(model='part.model', model_version='part.model_version') if meta.by_model -%}
    {%- for column in columns %}{% do computed.append(part.get(column, 'computed.' ~ column)) %}{% endfor -%}
    {%- set parts = installed('deferred_parts') ~ ' as part' -%}
    {%- set is_ours = 'part.relation = ' ~ text(this.identifier) %}
    select distinct on ({{ meta.key }}) {{ columns | join(', ') }}
    from (
        select {{ columns | join(', ') }}, false as is_computed from {{ stored }} as kept
        where not exists (
            select from {{ parts }} where {{ is_ours }}
            {%- for column in part %} and part.{{ column }} = kept.{{ column }}{% endfor %}
        )
        union all
        select {{ computed | join(', ') }}, part.relation <> ''
        from {{ parts }}
        cross join {{ live.include(database=false) }}(part.fiscal_year, part.model, part.model_version) as computed
        where {{ is_ours }}
    ) as either
    order by {{ meta.key }}, is_computed
{% endmacro %}


{#
    The statements that make a function, named like the live view, which computes one part of it.
    Being a function, it adds nothing to the planning of a query. Only who may use the internal schema can name it.
#}
{% macro create_computing_function(live) %}
    {%- set meta, name = config.get('meta'), live.include(database=false) -%}
    {%- set query = 'select * from ' ~ name ~ (' where fiscal_year = $1' if meta.by_year else '')
        ~ (' and model = $2 and model_version = $3' if meta.by_model else '') %}
create or replace function {{ name }}(integer, text, integer) returns setof {{ name }}
language plpgsql stable parallel safe security definer rows 10
set search_path = pg_catalog, pg_temp set jit = off set work_mem = '64MB'
as {{ text('begin return query execute ' ~ text(query) ~ ' using $1, $2, $3; end') }};
grant execute on function {{ name }} to public;
{% endmacro %}

{#
    The statements that bring a stored table up to date, or with `everything` store all of it again.
    They enter the model in the table stored_relations, from which refresh_statistics() works without dbt.
    On a user's own tables no trigger says which years changed, so there all rows are stored again.
#}
{% macro refresh(stored, live, everything) %}
    {%- if is_package() -%}
        {%- set columns = columns_of(live) | join(', ') %}
set local jit = off;
        {#- A user's table may lack indexes and statistics. A nested loop would then read all of it for each filing. #}
set local enable_nestloop = off;
lock table {{ stored }} in exclusive mode;
delete from {{ stored }};
insert into {{ stored }} ({{ columns }}) select {{ columns }} from {{ live }};
analyze {{ stored }};
    {%- else -%}
        {%- set meta, name, upstream = config.get('meta'), text(this.identifier), ancestors(model) -%}
        {%- set reads = upstream | selectattr('config.meta.is_copy', 'defined') | map(attribute='alias') -%}
        {%- set keeps_history = meta.has_history and setting('stored_scores') == 'history' -%}
        {%- set digest = text(source_digest(sql ~ keeps_history, upstream)) %}
select {{ installed('wait_for_other_refreshes') }}();
        {#- Deleting its row makes every year stale. #}
delete from {{ installed('stored_relations') }}
where relation = {{ name }}{% if not everything %} and digest <> {{ digest }}{% endif %};
insert into {{ installed('stored_relations') }}
    (relation, step, by_year, by_model, follows_models, keeps_history, reads, digest)
values (
    {{ name }}, {{ upstream | length }}, {{ meta.by_year }}, {{ meta.by_model }},
    {{ meta.is_copy }}, {{ keeps_history }}, array[{{ text_list(reads) }}], {{ digest }}
)
on conflict (relation) do update set step = excluded.step, reads = excluded.reads;
call {{ installed('refresh_relation') }}({{ name }});
    {%- endif %}
{% endmacro %}


{# The statements that take the model out of stored_relations. #}
{% macro stop_refreshing() %}
    {%- if is_package() %}{{ return('') }}{% endif %}
select {{ installed('wait_for_other_refreshes') }}();
delete from {{ installed('stored_relations') }} where relation = {{ text(this.identifier) }};
{% endmacro %}


{# Every model that this one reads, however indirectly, as a list of nodes. #}
{% macro ancestors(node) %}
    {%- set found = {} -%}
    {%- set queue = node.depends_on.nodes | list -%}
    {#- The loop also reaches what is added to the queue while it runs. -#}
    {%- for id in queue if id in graph.nodes and id not in found -%}
        {%- do found.update({id: graph.nodes[id]}) -%}
        {%- do queue.extend(graph.nodes[id].depends_on.nodes) -%}
    {%- endfor -%}
    {{ return(found.values() | sort(attribute='name') | list) }}
{% endmacro %}


{# A hash of a query and of the views below it. It changes when a formula or a setting behind the stored rows does. #}
{% macro source_digest(query, upstream) %}
    {#- These change with every new model or formula, which by_model already follows. -#}
    {%- set followed = ['int_version_scores', 'int_built_parts', 'int_custom_features'] -%}
    {%- set definitions %}
        select md5(concat(''
        {%- for node in upstream if node.name not in followed %},
            pg_get_viewdef(to_regclass({{ text(node.relation_name) }}))
        {%- endfor %}))
    {% endset -%}
    {{ return(local_md5(query ~ select_rows(definitions)[0][0])) }}
{% endmacro %}

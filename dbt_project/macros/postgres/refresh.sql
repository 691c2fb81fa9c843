{#
    The statements that enter the model in the table stored_relations, from which refresh_statistics() works without
    dbt. All its rows become stale if its SQL has changed, or with `everything`.
#}
{% macro enter_relation(everything) %}
    {%- if is_package() %}{{ return('') }}{% endif -%}
    {%- set meta, name, upstream = config.get('meta'), text(this.identifier), ancestors(model) -%}
    {%- set inputs = nearest_inputs(model) -%}
    {%- set names = inputs | map(attribute='name') | list -%}
    {%- set keeps_history = meta.has_history and setting('stored_scores') == 'history' -%}
    {%- set facts = {
        'step': upstream | length,
        'digest': text(source_digest(sql ~ keeps_history, upstream)),
        'reads': 'array[' ~ text_list(inputs | selectattr('has_rows') | map(attribute='name')) ~ ']',
        'by_year': meta.by_year, 'by_model': meta.by_model, 'by_company': meta.by_company,
        'looks_back': meta.looks_back, 'keeps_history': keeps_history, 'is_mart': meta.kind == 'marts',
        'follows_models': meta.kind != 'statistics' and 'int_model_versions' in names,
        'follows_labels': not meta.by_year and 'int_label_settings' in names,
    } %}
select {{ installed('wait_for_other_refreshes') }}();
delete from {{ installed('stored_years') }} as stamps using {{ installed('stored_relations') }} as known
where stamps.relation = {{ name }} and known.relation = {{ name }}
    {{- (' and digest <> ' ~ facts.digest) if not everything }};
insert into {{ installed('stored_relations') }} (relation, {{ facts | join(', ') }})
values ({{ name }}, {{ facts.values() | join(', ') }})
on conflict (relation) do update set ({{ facts | join(', ') }}) = (excluded.{{ facts | join(', excluded.') }});
{% endmacro %}


{#
    The statements that bring a stored table up to date. A mart is only filled for the first time: after that, all
    marts are refreshed in one transaction at the end of the build, by refresh_marts.
    On a user's own tables no trigger says what changed, so there all rows are stored again.
#}
{% macro refresh(stored, live) %}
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
        {%- set query = 'select refreshed_at from ' ~ installed('stored_relations')
            ~ ' where refreshed_at is not null and relation = ' ~ text(this.identifier) -%}
        {%- if config.get('meta').kind != 'marts' or not select_rows(query) %}
call {{ installed('refresh_relation') }}({{ text(this.identifier) }});
        {%- endif -%}
    {%- endif %}
{% endmacro %}


{# The statement that refreshes all stored marts together, if there are any. #}
{% macro refresh_marts() %}
    {%- if setting('marts') == 'stored' and not (is_package() or is_dry_run() or is_scripted()) -%}
        call {{ installed('refresh_statistics') }}()
    {%- endif -%}
{% endmacro %}


{# The statement that takes the model out of stored_relations. #}
{% macro stop_refreshing(freeze=false) %}
    {%- if not is_package() %}
call {{ installed('stop_refreshing') }}({{ text(this.identifier) }}, {{ freeze }});
    {%- endif %}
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


{# The names of the models and tables that this one reads, as far down as the nearest stored models. #}
{% macro nearest_inputs(node) %}
    {%- set found = {} -%}
    {%- set queue = node.depends_on.nodes | list -%}
    {%- for id in queue if id not in found and id.split('.') | last not in node.config.meta.ignores -%}
        {%- set input = graph.nodes.get(id) or graph.sources[id] -%}
        {%- set has_rows = input.resource_type == 'source' or is_stored(input) -%}
        {%- do found.update({id: {'name': input.get('alias', input.name), 'has_rows': has_rows}}) -%}
        {%- do queue.extend(input.depends_on.get('nodes', [])) if not has_rows -%}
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

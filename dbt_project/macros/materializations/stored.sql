{#
    Population statistics, which are too costly to compute in each query. The model NAME becomes

        NAME__live      a view with the model's SQL
        NAME__stored    a table with its rows, refreshed in place
        NAME            a view of one or the other

    The setting `statistics` chooses: stored refreshes the table, frozen leaves it as it is, and
    live reads the SQL in each query. With meta by_year, only the years that changed are refreshed,
    and with by_model as well, only the versions that did.
#}
{% materialization stored, adapter='postgres' %}
    {%- set relation = this.incorporate(type='view') -%}
    {%- set live = relation.incorporate(path={'identifier': this.identifier ~ '__live'}) -%}
    {%- set stored = relation.incorporate(path={'identifier': this.identifier ~ '__stored'}) -%}
    {%- set mode = finhealth.setting('statistics') -%}
    {%- if mode not in ('stored', 'frozen', 'live') -%}
        {{ exceptions.raise_compiler_error('The setting statistics must be stored, frozen or live, not ' ~ mode) }}
    {%- endif -%}
    {%- set name = finhealth.text(this.identifier) -%}
    {%- set catalogue = finhealth.own_table('stored_relations') -%}
    {%- set meta = config.get('meta', {}) -%}
    {%- set ancestors = finhealth.ancestors(model) -%}

    {% call statement('main') %}
        {{ finhealth.replace_view(live, sql) }}
        do $store$
        declare
            is_new boolean := to_regclass({{ finhealth.text(stored | string) }}) is null;
            sources text := {{ finhealth.text(finhealth.source_digest(sql, ancestors)) }};
            is_redefined boolean := not exists (select from {{ catalogue }} where relation = {{ name }} and digest = sources);
            added record;
        begin
            if is_new then
                create table {{ stored }} as select * from {{ live }} with no data;
                create index on {{ stored }} (fiscal_year);
            end if;
            for added in
                select attname, format_type(atttypid, atttypmod) as kind from pg_attribute
                where attrelid = {{ finhealth.text(live | string) }}::regclass and attnum > 0
                    and attname not in (select attname from pg_attribute where attrelid = {{ finhealth.text(stored | string) }}::regclass)
                order by attnum
            loop
                execute format('alter table %s add %I %s', {{ finhealth.text(stored | string) }}::regclass, added.attname, added.kind);
            end loop;

            if is_new or {{ mode == 'stored' }} then
                insert into {{ catalogue }} (relation, step, by_year, by_model, digest)
                values ({{ name }}, {{ ancestors | length }}, {{ meta.get('by_year', false) }}, {{ meta.get('by_model', false) }}, sources)
                on conflict (relation) do update set step = excluded.step, by_year = excluded.by_year, digest = excluded.digest;
                call {{ finhealth.own_table('refresh_relation') }}({{ name }}, is_new or is_redefined or {{ should_full_refresh() }});
            end if;
            {%- if mode != 'stored' %}
            -- Keeps refresh_statistics() away from it.
            delete from {{ catalogue }} where relation = {{ name }};
            {%- endif %}
        end $store$;
        {{ finhealth.replace_view(relation, 'select * from ' ~ (live if mode == 'live' else stored)) }}
    {% endcall %}
    {% do finhealth.describe(relation, model) %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{# Every model that this one reads, however indirectly. #}
{% macro ancestors(node) %}
    {%- set found = {} -%}
    {%- set queue = node.depends_on.nodes | list -%}
    {%- for _ in graph.nodes -%}
        {%- for id in queue | unique | list if id in graph.nodes and id not in found -%}
            {%- do found.update({id: graph.nodes[id]}) -%}
            {%- do queue.extend(graph.nodes[id].depends_on.nodes) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(found.values() | sort(attribute='name') | list) }}
{% endmacro %}


{# Changes when a formula or a setting behind the stored rows does. #}
{% macro source_digest(query, ancestors) %}
    {%- set definitions = [] -%}
    {#- These change with every new model or formula, which by_model already follows. -#}
    {%- for ancestor in ancestors if ancestor.name not in ('int_version_scores', 'int_built_parts', 'int_custom_features') -%}
        {%- do definitions.append('pg_get_viewdef(to_regclass(' ~ finhealth.text(ancestor.relation_name) ~ '))') -%}
    {%- endfor -%}
    {%- set upstream = run_query('select md5(concat(' ~ definitions | join(', ') ~ '))').rows[0][0] -%}
    {{ return(local_md5(query ~ upstream)) }}
{% endmacro %}

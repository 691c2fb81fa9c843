{# Makes a model a stored one. #}
{% macro store(by_year=false, by_model=false, is_copy=false, has_history=false, key='') -%}
    {{ config(meta={'by_year': by_year, 'by_model': by_model, 'is_copy': is_copy, 'has_history': has_history, 'key': key}) }}
    {#- The materialisation reads the settings, so dbt must know of them while it parses. -#}
    {%- do table('settings') -%}
{%- endmacro %}


{% macro is_stored(node) %}
    {{ return('is_copy' in node.config.meta) }}
{% endmacro %}


{#
    Rows that are too costly to compute in each query. The model NAME becomes

        NAME__live      a view with the model's SQL
        NAME__stored    a table with its rows, refreshed in place
        NAME            a view of one or the other

    For statistics, the setting `statistics` chooses: stored refreshes the table, frozen leaves it as it is, and
    live reads the SQL in each query. For a copy of scores (is_copy), the setting `stored_scores` does.
    With by_year, only the years that changed are refreshed, and with by_model as well, only the versions that did.
    Each step commits, so that no lock on a view is held during a refresh. Returns the last step, which makes NAME.
#}
{% macro store_rows(relation, query) %}
    {%- set live = relation.incorporate(path={'schema': internal_schema(), 'identifier': this.identifier ~ '__live'}) -%}
    {%- set stored = live.incorporate(path={'identifier': this.identifier ~ '__stored'}) -%}
    {%- set meta = config.get('meta') -%}
    {%- set is_new = not columns_of(stored) -%}
    {%- set mode = 'live' if is_new and is_dry_run() else storage_mode(meta) -%}

    {% do commit_sql(replace_view(live, query)) %}
    {% set ddl = table_like(stored, live, meta) %}
    {% if mode == 'live' %}
        {% do commit_sql(stop_refreshing()) %}
    {% elif is_new %}
        {% set ddl = ddl ~ 'alter table ' ~ stored ~ ' replica identity full;\n' %}
        {% do commit_sql(ddl ~ refresh(stored, live, true) ~ stop_refreshing() * (mode == 'frozen')) %}
    {% else %}
        {% do commit_sql(alter_table(stored, live) ~ ddl) %}
        {% if not is_dry_run() %}
            {% do commit_sql(stop_refreshing() if mode == 'frozen' else refresh(stored, live, should_full_refresh())) %}
        {% endif %}
    {% endif %}
    {% set switch = replace_view(relation, 'select * from ' ~ (live if mode == 'live' else stored)) %}
    {{ return(switch ~ ('drop table ' ~ stored ~ ';' if mode == 'live' and not is_new else '')) }}
{% endmacro %}


{# With --empty or --sample the user's own models lack rows, so nothing may be stored or frozen from them. #}
{% macro is_dry_run() %}
    {{ return(invocation_args_dict.get('empty') or invocation_args_dict.get('sample')) }}
{% endmacro %}


{% macro storage_mode(meta) %}
    {%- set statistics, copies = setting('statistics'), setting('stored_scores') -%}
    {%- if copies == 'history' and is_package() -%}
        {{ exceptions.raise_compiler_error('The history needs the tables that finhealth installs. Set stored_scores to copy.') }}
    {%- elif statistics == 'live' and copies != 'none' -%}
        {{ exceptions.raise_compiler_error('Scores can be stored only while the setting statistics is stored or frozen.') }}
    {%- endif -%}
    {{ return(statistics if not meta.is_copy else 'live' if copies == 'none' else 'stored') }}
{% endmacro %}


{# With a key, PostgreSQL can drop a join whose columns are not used. #}
{% macro table_like(stored, live, meta) %}
create table if not exists {{ stored }} as select * from {{ live }} with no data;
    {%- if meta.key %}
create unique index if not exists {{ stored.identifier }}_key on {{ stored }} ({{ meta.key }});
    {%- else %}{% for column in ['fiscal_year'] + ['company_id'] * meta.is_copy %}
create index if not exists {{ stored.identifier }}_{{ column }}_idx on {{ stored }} ({{ column }});
    {%- endfor %}{% endif %}
{% endmacro %}


{# Gives the table the view's new columns, and a replica identity: a publication forbids deletes from a table with none. #}
{% macro alter_table(stored, live) %}
    do $columns$
    declare
        stored regclass := {{ text(stored) }};
        changes text := concat_ws(', ', (
            select string_agg(format('add %I %s', attname, format_type(atttypid, atttypmod)), ', ' order by attnum)
            from pg_attribute
            where attrelid = {{ text(live) }}::regclass and attnum > 0
                and attname not in (select attname from pg_attribute where attrelid = stored)
        ), (select 'replica identity full' from pg_class where oid = stored and relreplident = 'd'));
    begin
        if changes <> '' then
            {{ between_queries("format('alter table %s %s', stored, changes)", 'stored') }}
        end if;
    end $columns$;
{% endmacro %}


{#
    Enters the model in the table stored_relations, from which refresh_statistics() works, and refreshes it.
    On a user's own tables no trigger says which years changed, so all are stored again.
#}
{% macro refresh(stored, live, everything) %}
    {%- if is_package() -%}
        {%- set columns = columns_of(live) | join(', ') -%}
        {{ return(
            'set local jit = off; lock table ' ~ stored ~ ' in exclusive mode; delete from ' ~ stored ~ '; insert into ' ~ stored
            ~ ' (' ~ columns ~ ') select ' ~ columns ~ ' from ' ~ live ~ '; analyze ' ~ stored ~ ';'
        ) }}
    {%- endif -%}
    {%- set meta = config.get('meta') -%}
    {%- set name = text(this.identifier) -%}
    {%- set upstream_models = ancestors(model) -%}
    {%- set reads = upstream_models | selectattr('config.meta.is_copy', 'defined') | map(attribute='alias') -%}
    {%- set keeps_history = meta.has_history and setting('stored_scores') == 'history' -%}
    {%- set digest = text(source_digest(sql ~ keeps_history, upstream_models)) %}
select {{ installed('wait_for_other_refreshes') }}();
    {#- Deleting its row makes every year stale. #}
delete from {{ installed('stored_relations') }} where relation = {{ name }}
    {%- if not everything %} and digest <> {{ digest }}{% endif %};
insert into {{ installed('stored_relations') }} (relation, step, by_year, by_model, follows_models, keeps_history, reads, digest)
values (
    {{ name }}, {{ upstream_models | length }}, {{ meta.by_year }}, {{ meta.by_model }},
    {{ meta.is_copy }}, {{ keeps_history }}, array[{{ text_list(reads) }}], {{ digest }}
)
on conflict (relation) do update set step = excluded.step, reads = excluded.reads;
call {{ installed('refresh_relation') }}({{ name }});
{% endmacro %}


{% macro stop_refreshing() %}
    {%- if is_package() %}{{ return('') }}{% endif %}
select {{ installed('wait_for_other_refreshes') }}();
delete from {{ installed('stored_relations') }} where relation = {{ text(this.identifier) }};
{% endmacro %}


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
{% macro source_digest(query, upstream_models) %}
    {%- set definitions = [] -%}
    {#- These change with every new model or formula, which by_model already follows. -#}
    {%- for ancestor in upstream_models if ancestor.name not in ('int_version_scores', 'int_built_parts', 'int_custom_features') -%}
        {%- do definitions.append('pg_get_viewdef(to_regclass(' ~ text(ancestor.relation_name) ~ '))') -%}
    {%- endfor -%}
    {%- set upstream = run_query('select md5(concat(' ~ definitions | join(', ') ~ '))').rows[0][0] -%}
    {{ return(local_md5(query ~ upstream)) }}
{% endmacro %}

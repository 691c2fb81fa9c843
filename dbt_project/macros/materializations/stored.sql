{#
    Makes a model a stored one, for rows that are too costly to compute in each query. The model NAME becomes

        NAME__live      a view with the model's SQL
        NAME__stored    a table with its rows, refreshed in place
        NAME            a view of one or the other

    For statistics, the setting `statistics` chooses: stored refreshes the table, frozen leaves it as it is, and
    live reads the SQL in each query. For a copy of scores (is_copy), the setting `stored_scores` does.
    With by_year, only the years that changed are refreshed, and with by_model as well, only the versions that did.
    `key` names the columns that are unique together.
#}
{% macro store(by_year=false, by_model=false, is_copy=false, has_history=false, key='') -%}
    {{ config(meta=dict(by_year=by_year, by_model=by_model, is_copy=is_copy, has_history=has_history, key=key)) }}
    {#- The materialisation reads the settings, so dbt must know of them while it parses. -#}
    {%- do table('settings') -%}
{%- endmacro %}


{# Whether a model calls `store`. #}
{% macro is_stored(node) %}
    {{ return('is_copy' in node.config.meta) }}
{% endmacro %}


{#
    Makes NAME__live and NAME__stored, and returns the statements that make NAME.
    Each step commits, so that no lock on a view is held during a refresh.
#}
{% macro store_rows(relation, query) %}
    {%- set live = relation.replace_path(schema=internal_schema(), identifier=this.identifier ~ '__live') -%}
    {%- set stored = live.replace_path(identifier=this.identifier ~ '__stored') -%}
    {%- set is_new = not columns_of(stored) -%}
    {%- set mode = 'live' if is_new and is_dry_run() else storage_mode(config.get('meta')) -%}

    {% do commit_sql(replace_view(live, query)) %}
    {% if mode == 'live' %}
        {% do commit_sql(stop_refreshing()) %}
    {% elif is_new %}
        {% set ddl = table_like(stored, live) ~ 'alter table ' ~ stored ~ ' replica identity full;\n' %}
        {% do commit_sql(ddl ~ refresh(stored, live, true) ~ (stop_refreshing() if mode == 'frozen' else '')) %}
    {% else %}
        {% do commit_sql(alter_table(stored, live) ~ table_like(stored, live)) %}
        {% if not is_dry_run() %}
            {% do commit_sql(stop_refreshing() if mode == 'frozen' else refresh(stored, live, should_full_refresh())) %}
        {% endif %}
    {% endif %}
    {% set switch = replace_view(relation, 'select * from ' ~ (live if mode == 'live' else stored)) %}
    {{ return(switch ~ ('drop table ' ~ stored ~ ';' if mode == 'live' and not is_new else '')) }}
{% endmacro %}


{# True with --empty or --sample. The user's own models then lack rows, so nothing may be stored from them. #}
{% macro is_dry_run() %}
    {{ return(invocation_args_dict.get('empty') or invocation_args_dict.get('sample')) }}
{% endmacro %}


{# 'stored', 'frozen' or 'live', from the settings and the arguments that a model gave to `store`. #}
{% macro storage_mode(meta) %}
    {%- set statistics, copies = setting('statistics'), setting('stored_scores') -%}
    {%- if copies == 'history' and is_package() -%}
        {{ refuse('The history needs the tables that finhealth installs. Set stored_scores to copy.') }}
    {%- elif statistics == 'live' and copies != 'none' -%}
        {{ refuse('Scores can be stored only while the setting statistics is stored or frozen.') }}
    {%- endif -%}
    {{ return(statistics if not meta.is_copy else 'live' if copies == 'none' else 'stored') }}
{% endmacro %}


{# The statements that make the empty table. With a key, PostgreSQL can drop a join whose columns are not used. #}
{% macro table_like(stored, live) %}
    {%- set meta = config.get('meta') %}
create table if not exists {{ stored }} as select * from {{ live }} with no data;
    {%- if meta.key %}
create unique index if not exists {{ stored.identifier }}_key on {{ stored }} ({{ meta.key }});
    {%- else %}{% for column in ['fiscal_year', 'company_id'] if meta.is_copy or column == 'fiscal_year' %}
create index if not exists {{ stored.identifier }}_{{ column }}_idx on {{ stored }} ({{ column }});
    {%- endfor %}{% endif %}
{% endmacro %}


{#
    A statement that gives the table the view's new columns, and a replica identity:
    a publication forbids deletes from a table with none.
#}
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

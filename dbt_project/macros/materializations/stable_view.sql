{#
    A view that is replaced in place. dbt's own drops with CASCADE, which takes users' views and
    grants with it and fails the queries that run meanwhile.
#}
{% materialization stable_view, adapter='postgres' %}
    {%- set relation = this.incorporate(type='view') -%}
    {% do make_internal_schema() if config.get('schema') != 'internal' %}
    {{ run_hooks(pre_hooks) }}
    {% if is_stored(model) %}
        {% do publish_view(relation, store_rows(relation, sql)) %}
    {% else %}
        {%- set before, query, after = split_late_parts(relation, sql) %}
        {% do publish_view(relation, before ~ replace_view(relation, query) ~ after) %}
    {% endif %}
    {% do commit_sql(drop_retired_views()) if not is_scripted() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{#
    On Spark a stored model is a plain table. So are the amounts and the models' inputs: Spark has no indexes,
    so each pass over the filings would shuffle them through the same joins again.
#}
{% materialization stable_view, adapter='spark' %}
    {%- set mode = 'stored' if model.name in ('int_amounts', 'int_model_inputs') else 'live' -%}
    {%- set mode = storage_mode(config.get('meta')) if is_stored(model) else mode -%}
    {%- set existing = load_cached_relation(this) -%}
    {%- if (mode == 'frozen' or mode == 'stored' and is_dry_run()) and existing and not existing.is_view -%}
        {% call statement('main') %}select 1{% endcall %}
        {{ return({'relations': [existing]}) }}
    {%- endif -%}
    {{ return(spark_relation(sql, is_view=mode == 'live' or is_dry_run())) }}
{% endmaterialization %}


{% macro publish_view(relation, ddl) %}
    {% do begin_sql(ddl ~ describe(relation), 'main') %}
    {% if config.get('contract').enforced %}
        {#- The user's own features come after those of the contract. -#}
        {% do get_assert_columns_equivalent('select ' ~ (model.columns | join(', ') if model.name == 'features' else '*') ~ ' from ' ~ relation) %}
    {% endif %}
    {% if config.get('grants') %}
        {#- dbt would take PUBLIC for the name of a role. -#}
        {% do run_query('revoke all on ' ~ relation ~ ' from public') %}
        {% do apply_grants(relation, config.get('grants'), should_revoke=true) %}
    {% endif %}
    {% do run_hooks(post_hooks) %}
    {% do adapter.commit() %}
{% endmacro %}


{#
    CREATE OR REPLACE VIEW can only add columns at the end. So the existing columns keep their order,
    and one that the model has lost stays as NULL, unless the view can be retired. An unchanged view is left alone.
#}
{% macro replace_view(relation, query) %}
    {%- if is_scripted() %}{{ return('\ncreate view ' ~ relation ~ ' as\n' ~ query | trim ~ '\n;\n') }}{% endif %}
    create temporary view finhealth_candidate as {{ query }}
    ;
    do $replace$
    declare
        target text := {{ text(relation.include(database=false) | string) }};
        existing regclass := to_regclass(target);
        candidate regclass := 'pg_temp.finhealth_candidate';
        definition text := pg_get_viewdef(candidate);
        select_list text;
        in_order boolean;
        has_lost_extras boolean;
        width integer;
        dependants text;
    begin
        perform pg_advisory_xact_lock(hashtext(target));
        select
            string_agg(
                case
                    when fresh.attname is null then format('null::%s as %I', format_type(kept.atttypid, kept.atttypmod), attname)
                    else quote_ident(attname)
                end,
                ', ' order by kept.attnum, fresh.attnum
            ),
            bool_and(kept.attnum is null or kept.attnum is not distinct from fresh.attnum),
            bool_or(fresh.attname is null and starts_with(attname, 'extra_')),
            count(*)
        into select_list, in_order, has_lost_extras, width
        from (select * from pg_attribute where attrelid = existing and attnum > 0) as kept
        full join (select * from pg_attribute where attrelid = candidate and attnum > 0) as fresh using (attname);
        drop view pg_temp.finhealth_candidate;

        if has_lost_extras then
            dependants := ({{ users_dependants() }});
            if dependants is null then
                {{ retire_view() }}
                return;
            elsif width > 1600 then
                raise exception '% keeps its former extra columns for %, and has no room for more. Drop that, build, and create it again.',
                    target, dependants;
            end if;
        end if;
        if not in_order then
            definition := format('select %s from (%s) as model', select_list, rtrim(definition, ';'));
        end if;
        -- Compared as PostgreSQL prints them. It may print a view differently once it has read its own print.
        for reading in 1 .. 2 loop
            exit when existing is null or definition = pg_get_viewdef(existing);
            execute 'create temporary view finhealth_candidate as ' || definition;
            definition := pg_get_viewdef('pg_temp.finhealth_candidate'::regclass);
            drop view pg_temp.finhealth_candidate;
        end loop;

        if definition is distinct from pg_get_viewdef(existing) then
            {{ between_queries("format('create or replace view %s as %s', target, definition)", 'existing') }}
        end if;
    end $replace$;
{% endmacro %}


{# The descriptions as comments. A column that is not described keeps none. #}
{% macro describe(relation) %}
    {%- set descriptions = {} -%}
    {%- for name, column in model.columns.items() -%}
        {%- do descriptions.update({name: column.description}) -%}
    {%- endfor -%}
    {%- if model.name == 'features' -%}
        {%- for name, feature in feature_catalogue().items() if feature.origin not in ('raw', 'published') -%}
            {%- do descriptions.update({name: feature.description}) -%}
        {%- endfor -%}
    {%- endif %}
comment on view {{ relation }} is {{ text(model.description | trim) }};
    {%- for name, description in descriptions.items() %}
comment on column {{ relation }}.{{ adapter.quote(name) }} is {{ text(description | trim) }};
    {%- endfor %}
{% endmacro %}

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
    {% do begin_sql(ddl ~ describe(relation), 'main') %}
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


{#
    The statements that give a view a new query. CREATE OR REPLACE VIEW can only add columns at the end. So the existing
    columns keep their order, and a lost one stays as NULL unless the view is retired. An unchanged view is left alone.

    For a view with the columns a and b, the query `select 3 as c, 1 as a` ends in
        create or replace view v as select a, null::integer as b, c from (select 3 as c, 1 as a) as model
#}
{% macro replace_view(relation, query, is_internal=false) %}
    {%- if is_scripted() %}{{ return('\ncreate view ' ~ relation ~ ' as\n' ~ query | trim ~ '\n;\n') }}{% endif %}
    create temporary view finhealth_candidate as {{ query }}
    ;
    do $replace$
    declare
        target text := {{ text(relation.include(database=false) | string) }};
        existing regclass := to_regclass(target);
        candidate text := 'pg_temp.finhealth_candidate';
        definition text := pg_get_viewdef(candidate::regclass);
        columns record;
        dependants text;
    begin
        perform pg_advisory_xact_lock(hashtext(target));
        select
            string_agg(
                case when fresh.attname is null then 'null::' || format_type(kept.atttypid, kept.atttypmod) || ' as '
                else '' end || quote_ident(attname),
                ', ' order by kept.attnum, fresh.attnum
            ) as select_list,
            bool_and(kept.attnum is null or kept.attnum is not distinct from fresh.attnum) as are_in_order,
            bool_or(fresh.attname is null and attname ~ '^extra_') as lose_extras,
            bool_or(num_nulls(kept.attname, fresh.attname) = 1 and attname !~ '^(extra|custom)_') as change_others,
            count(*) as width
        into columns
        from (select * from pg_attribute where attrelid = existing and attnum > 0) as kept
        full join (select * from pg_attribute where attrelid = candidate::regclass and attnum > 0) as fresh
            using (attname);
        if columns.lose_extras then
            dependants := ({{ users_dependants() }});
        end if;

        if columns.lose_extras and dependants is null
            or {{ is_internal }} and columns.change_others and not columns.are_in_order then
            {{ retire_view() }}
        elsif columns.width > 1600 then
            raise exception using message = format(
                '%s keeps its former extra columns for %s, and has no room for more.', target, dependants
            ) || ' Drop that, build, and create it again.';
        else
            if not columns.are_in_order then
                definition := format('select %s from (%s) as model', columns.select_list, rtrim(definition, ';'));
            end if;
            -- Compared as PostgreSQL prints them. It may print a view differently once it has read its own print.
            for reading in 1 .. 2 loop
                exit when existing is null or definition = pg_get_viewdef(existing);
                execute format('drop view %1$s; create view %1$s as %2$s', candidate, definition);
                definition := pg_get_viewdef(candidate::regclass);
            end loop;
            if definition is distinct from pg_get_viewdef(existing) then
                {{ between_queries("format('create or replace view %s as %s', target, definition)", 'existing') }}
            end if;
        end if;
    end $replace$;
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

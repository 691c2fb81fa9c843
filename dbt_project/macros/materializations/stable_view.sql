{#
    A view that is replaced in place. dbt's own drops with CASCADE, which takes users' views and
    grants with it and fails the queries that run meanwhile.
#}
{% materialization stable_view, adapter='postgres' %}
    {%- set relation = this.incorporate(type='view') -%}
    {{ run_hooks(pre_hooks) }}
    {%- set before, query, after = finhealth.split_late_parts(relation, sql) %}
    {% call statement('main') %}{{ before }}{{ finhealth.replace_view(relation, query) }}{{ after }}{% endcall %}
    {% do finhealth.describe(relation, model) %}
    {% do apply_grants(relation, config.get('grants'), should_revoke=false) %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{#
    CREATE OR REPLACE VIEW can only add columns at the end. So the existing columns keep their order,
    and one that the model has lost stays as NULL. An unchanged view is left alone.
    The lock timeout is below deadlock_timeout: a build that waits for a long query steps back,
    rather than make every later query wait behind it.
#}
{% macro replace_view(relation, query) %}
    create temporary view finhealth_candidate as {{ query }}
    ;
    do $replace$
    declare
        target text := {{ finhealth.text(relation.include(database=false) | string) }};
        existing regclass := to_regclass(target);
        candidate regclass := 'pg_temp.finhealth_candidate';
        definition text := pg_get_viewdef(candidate);
        give_up timestamptz := clock_timestamp() + make_interval(secs => {{ var('finhealth_lock_wait', 60) | int }});
        select_list text;
        in_order boolean;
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
            bool_and(kept.attnum is null or kept.attnum is not distinct from fresh.attnum)
        into select_list, in_order
        from (select * from pg_attribute where attrelid = existing and attnum > 0) as kept
        full join (select * from pg_attribute where attrelid = candidate and attnum > 0) as fresh using (attname);
        drop view pg_temp.finhealth_candidate;

        if not in_order then
            execute format(
                'create temporary view finhealth_candidate as select %s from (%s) as model', select_list, rtrim(definition, ';')
            );
            definition := pg_get_viewdef('pg_temp.finhealth_candidate'::regclass);
            drop view pg_temp.finhealth_candidate;
        end if;

        -- PostgreSQL may print a view differently once it has read its own print, as it did for the existing one.
        if existing is not null and definition <> pg_get_viewdef(existing) then
            execute 'create temporary view finhealth_candidate as ' || definition;
            definition := pg_get_viewdef('pg_temp.finhealth_candidate'::regclass);
            drop view pg_temp.finhealth_candidate;
        end if;

        while definition is distinct from pg_get_viewdef(existing) loop
            begin
                set local lock_timeout = '200ms';
                execute format('create or replace view %s as %s', target, definition);
                set local lock_timeout to default;
                exit;
            exception when lock_not_available or deadlock_detected then
                if clock_timestamp() > give_up then
                    raise exception '% is held by the open transaction of process %. End it, and build again.',
                        target,
                        (select string_agg(distinct pid::text, ', ') from pg_locks where relation = existing and pid <> pg_backend_pid());
                end if;
                perform pg_sleep(0.3);
            end;
        end loop;
    end $replace$;
{% endmacro %}


{# Writes the descriptions as comments. A column that is not described keeps none. #}
{% macro describe(relation, model) %}
    {%- set descriptions = {} -%}
    {%- for name, column in model.columns.items() -%}
        {%- do descriptions.update({name: column.description}) -%}
    {%- endfor -%}
    {%- if model.name == 'features' -%}
        {%- set built = finhealth.built_columns('features') -%}
        {%- for name, feature in finhealth.feature_catalogue().items() if name in built -%}
            {%- do descriptions.update({name: feature.description}) -%}
        {%- endfor -%}
    {%- endif -%}
    {% call statement('describe') %}
        comment on view {{ relation }} is {{ finhealth.text(model.description | trim) }};
        {%- for name, description in descriptions.items() %}
        comment on column {{ relation }}.{{ adapter.quote(name) }} is {{ finhealth.text(description | trim) }};
        {%- endfor %}
    {% endcall %}
{% endmacro %}

{#
    A view can't lose a column in place, and PostgreSQL allows it only 1,600. So one that has lost extra columns is retired:
    it is renamed, and a new view takes its name and grants. Our views above it go on reading the retired one until their own
    turn comes, and then it is dropped. A view that a user's object depends on is never retired, and keeps the columns as NULL.
#}

{# PL/pgSQL for replace_view. It gives the names of the objects that depend on `existing` and are not ours. #}
{% macro users_dependants() %}
    {%- set ours = [] -%}
    {%- for node in graph.nodes.values() if node.package_name == 'finhealth' and node.resource_type == 'model' -%}
        {%- do ours.append(node.alias) -%}
    {%- endfor %}
    select string_agg(distinct coalesce(reader.oid::regclass::text, pg_describe_object(classid, objid, 0)), ', ')
    from pg_depend
    left join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    left join pg_class as reader on reader.oid = ev_class
    where refclassid = 'pg_class'::regclass and refobjid = existing and deptype = 'n' and (
        reader.relnamespace in ({{ our_schemas() }})
        and regexp_replace(reader.relname, '__(live|part_.*|retired_.*)$', '') in ({{ text_list(ours) }})
    ) is not true
{% endmacro %}


{% macro our_schemas() -%}
    {%- for schema in [internal_schema(), graph.nodes['model.finhealth.features'].schema] -%}
        to_regnamespace({{ text(adapter.quote(schema)) }}){{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{# PL/pgSQL for replace_view. It retires `existing`, and makes `target` from `definition`. #}
{% macro retire_view() %}
    declare
        retired text := (select relname || '__retired_' || oid from pg_class where oid = existing);
        granting text;
    begin
        {{ between_queries("format('alter view %s rename to %I', target, retired)", 'existing') }}
        execute format('create view %s as %s', target, definition);
        for granting in
            select format(
                'grant %s on %s to %s %s', privilege_type, target,
                case when grantee = 0 then 'public' else grantee::regrole::text end, case when is_grantable then 'with grant option' end
            )
            from pg_class, aclexplode(relacl) where oid = existing
        loop
            execute granting;
        end loop;
    end;
{% endmacro %}


{# Drops the retired views that nothing reads. One that a query holds is left for the next build. #}
{% macro drop_retired_views() %}
    do $retired$
    declare
        retired text;
    begin
        set local lock_timeout = 200;
        for retired in
            select format('%s.%I', relnamespace::regnamespace, relname) from pg_class
            where relnamespace in ({{ our_schemas() }}) and relkind = 'v' and relname ~ '__retired_[0-9]+$'
            order by oid desc
        loop
            begin
                execute 'drop view if exists ' || retired;
            exception when dependent_objects_still_exist or lock_not_available or deadlock_detected then
                null;
            end;
        end loop;
    end $retired$;
{% endmacro %}


{# The names of our views that still read a retired one. #}
{% macro readers_of_retired_views() %}
    {{ return(select_rows(
        'select distinct reader.relname from pg_class as retired join pg_depend on refobjid = retired.oid'
        ~ ' join pg_rewrite on objid = pg_rewrite.oid join pg_class as reader on reader.oid = ev_class'
        ~ ' where retired.relnamespace in (' ~ our_schemas() ~ ") and retired.relname ~ '__retired_[0-9]+$'"
    ) | map('first') | list) }}
{% endmacro %}

{#
    A view can't lose a column in place, and PostgreSQL allows it only 1,600. So a view that loses columns is retired:
    it is renamed, and a new view takes its name and grants. The views above it go on reading the retired one until
    their own turn comes. It is dropped when nothing reads it, so a user's view on it goes on working.

    An internal view is also retired when a release puts a new column before its last, since keeping the old order
    would take a subquery that slows down every plan. Public views are retired only for their extra columns, and only
    if no user's object depends on them. Otherwise they keep a lost column as NULL.
#}

{# The internal views of earlier releases that no longer have a model. They are dropped like retired ones. #}
{% macro former_views() %}
    {{ return(['int_further_amounts', 'int_further_populations', 'int_altman_and_soares', 'int_ooghe', 'int_lykke']) }}
{% endmacro %}


{# A query for replace_view. It gives the names of the objects that depend on `existing` and are not ours. #}
{% macro users_dependants() %}
    {%- set ours = graph.nodes.values() | selectattr('package_name', 'eq', 'finhealth') | map(attribute='alias') %}
    select string_agg(distinct coalesce(reader.oid::regclass::text, pg_describe_object(classid, objid, 0)), ', ')
    from pg_depend
    left join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    left join pg_class as reader on reader.oid = ev_class
    where refclassid = 'pg_class'::regclass and refobjid = existing and deptype = 'n' and (
        reader.relnamespace in ({{ our_schemas() }})
        and regexp_replace(reader.relname, '__(live|part_.*|retired_.*)$', '')
            = any(string_to_array({{ text((ours | list + former_views()) | join(' ')) }}, ' '))
    ) is not true
{% endmacro %}


{# our_schemas()  →  to_regnamespace('"finhealth_internal"'), to_regnamespace('"finhealth"') #}
{% macro our_schemas() -%}
    to_regnamespace({{ text(adapter.quote(internal_schema())) }}),
    to_regnamespace({{ text(adapter.quote(described('features').schema)) }})
{%- endmacro %}


{# A PL/pgSQL block for replace_view. It retires `existing`, and makes `target` from `definition`. #}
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
                case when grantee = 0 then 'public' else grantee::regrole::text end,
                case when is_grantable then 'with grant option' end
            )
            from pg_class, aclexplode(relacl) where oid = existing
        loop
            execute granting;
        end loop;
    end;
{% endmacro %}


{#
    A statement that drops the retired and former views that nothing reads. One that a query holds is left for the next
    build. A former view is known by its comment too, since a user's own may have the same name.
#}
{% macro drop_retired_views() %}
    do $retired$
    declare
        retired text;
    begin
        set local lock_timeout = 200;
        for retired in
            select format('%s.%I', relnamespace::regnamespace, relname) from pg_class
            where relnamespace in ({{ our_schemas() }}) and relkind = 'v' and (
                relname ~ '__retired_[0-9]+$'
                or relname in ({{ text_list(former_views()) }}) and obj_description(oid, 'pg_class') ~ '^int_.* with '
            )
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


{# The names of the views that still read a retired one. #}
{% macro readers_of_retired_views() %}
    {%- set query %}
        select distinct reader.relname
        from pg_class as retired
        inner join pg_depend on refobjid = retired.oid
        inner join pg_rewrite on objid = pg_rewrite.oid
        inner join pg_class as reader on reader.oid = ev_class
        where retired.relnamespace in ({{ our_schemas() }}) and retired.relname ~ '__retired_[0-9]+$'
    {% endset -%}
    {{ return(select_rows(query) | map('first') | list) }}
{% endmacro %}

-- {% macro routine__replace_view() %}

-- The names of the objects that depend on a view and are not ours.
create or replace function pg_temp.users_dependants(existing regclass, our_schemas regnamespace[], our_views text[])
returns text language sql as $$
    select string_agg(distinct coalesce(reader.oid::regclass::text, pg_describe_object(classid, objid, 0)), ', ')
    from pg_depend
    left join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    left join pg_class as reader on reader.oid = ev_class
    where refclassid = 'pg_class'::regclass and refobjid = existing and deptype = 'n' and (
        reader.relnamespace = any(our_schemas)
        and regexp_replace(reader.relname, '__(live|part_.*|retired_.*)$', '') = any(our_views)
    ) is not true;
$$;

-- Renames a view, and makes a new one with its name and its grants.
create or replace procedure pg_temp.retire_view(target text, definition text)
language plpgsql as $$
declare
    existing regclass := target::regclass;
    retired text := (select relname || '__retired_' || oid from pg_class where oid = existing);
    granting text;
begin
    call pg_temp.between_queries(format('alter view %s rename to %I', target, retired), existing);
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
end $$;

-- Gives the view `target` the query of the temporary view finhealth_candidate. An unchanged view is left alone.
-- CREATE OR REPLACE VIEW can only add columns at the end. So the existing columns keep their order, and a lost one
-- stays as NULL unless the view is retired.
--
-- For a view with the columns a and b, the query `select 3 as c, 1 as a` ends in
--     create or replace view v as select a, null::integer as b, c from (select 3 as c, 1 as a) as model
create or replace procedure pg_temp.replace_view(
    target text, is_internal boolean, our_schemas regnamespace[], our_views text[]
)
language plpgsql as $$
declare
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
    full join (select * from pg_attribute where attrelid = candidate::regclass and attnum > 0) as fresh using (attname);
    if columns.lose_extras then
        dependants := pg_temp.users_dependants(existing, our_schemas, our_views);
    end if;

    if columns.lose_extras and dependants is null
        or is_internal and columns.change_others and not columns.are_in_order then
        call pg_temp.retire_view(target, definition);
        return;
    elsif columns.width > 1600 then
        raise exception using message = format(
            '%s keeps its former extra columns for %s, and has no room for more.', target, dependants
        ) || ' Drop that, build, and create it again.';
    elsif not columns.are_in_order then
        definition := format('select %s from (%s) as model', columns.select_list, rtrim(definition, ';'));
    end if;

    -- Compared as PostgreSQL prints them. It may print a view differently once it has read its own print.
    for reading in 1 .. 2 loop
        exit when existing is null or definition = pg_get_viewdef(existing);
        execute format('drop view %1$s; create view %1$s as %2$s', candidate, definition);
        definition := pg_get_viewdef(candidate::regclass);
    end loop;
    if definition is distinct from pg_get_viewdef(existing) then
        call pg_temp.between_queries(format('create or replace view %s as %s', target, definition), existing);
    end if;
end $$;

-- {% endmacro %}

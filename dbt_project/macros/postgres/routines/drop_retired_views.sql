-- {% macro routine__drop_retired_views() %}

-- Drops the retired and former views that nothing reads, with the parts that planned_late made for a former one.
-- One that a query holds is left for the next build.
-- A former view is known by its comment too, since a user's own may have the same name.
-- The former function goes likewise. An installation can't drop it, since the views that call it are still in place.
create or replace procedure pg_temp.drop_retired_views(
    our_schemas regnamespace[], former_views text[], former_function text
)
language plpgsql set lock_timeout = 200 as $$
declare
    former_comments text := '^(int_.* with |Each filing under each built model|The flagship.s features for each)';
    retired text;
    has_dropped boolean := true;
begin
    -- Dropping one may free another.
    while has_dropped loop
        has_dropped := false;
        for retired in
            select format('%s.%I', relnamespace::regnamespace, relname) from pg_class
            where relnamespace = any(our_schemas) and relkind = 'v' and (
                relname ~ '__retired_[0-9]+$'
                or substring(relname from '^(.*)__part_[0-9a-f]+$') = any(former_views)
                or relname = any(former_views) and obj_description(oid, 'pg_class') ~ former_comments
            )
            order by oid desc
        loop
            begin
                if retired ~ '__part_' then
                    execute format('drop function if exists %s()', retired);
                end if;
                execute 'drop view if exists ' || retired;
                has_dropped := true;
            exception when dependent_objects_still_exist or lock_not_available or deadlock_detected then
                null;
            end;
        end loop;
    end loop;
    if to_regprocedure(former_function) is not null then
        begin
            execute 'drop function if exists ' || former_function;
        exception when dependent_objects_still_exist or lock_not_available or deadlock_detected then
            null;
        end;
    end if;
end $$;

-- {% endmacro %}

-- {% macro routine__drop_retired_views() %}

-- Drops the retired and former views that nothing reads. One that a query holds is left for the next build.
-- A former view is known by its comment too, since a user's own may have the same name.
create or replace procedure pg_temp.drop_retired_views(our_schemas regnamespace[], former_views text[])
language plpgsql set lock_timeout = 200 as $$
declare
    retired text;
begin
    for retired in
        select format('%s.%I', relnamespace::regnamespace, relname) from pg_class
        where relnamespace = any(our_schemas) and relkind = 'v' and (
            relname ~ '__retired_[0-9]+$'
            or relname = any(former_views) and obj_description(oid, 'pg_class') ~ '^int_.* with '
        )
        order by oid desc
    loop
        begin
            execute 'drop view if exists ' || retired;
        exception when dependent_objects_still_exist or lock_not_available or deadlock_detected then
            null;
        end;
    end loop;
end $$;

-- {% endmacro %}

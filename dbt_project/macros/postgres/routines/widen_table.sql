-- {% macro routine__widen_table() %}

-- Gives a stored table the new columns of its live view, and a replica identity: a publication forbids deletes from a
-- table with none. It drops the index of an earlier release's narrower key, so that today's can be made.
create or replace procedure pg_temp.widen_table(stored regclass, live regclass, key_index text, key_columns text)
language plpgsql as $$
declare
    changes text := concat_ws(', ', (
        select string_agg(format('add %I %s', attname, format_type(atttypid, atttypmod)), ', ' order by attnum)
        from pg_attribute
        where attrelid = live and attnum > 0
            and attname not in (select attname from pg_attribute where attrelid = stored)
    ), (select 'replica identity full' from pg_class where oid = stored and relreplident = 'd'));
begin
    if changes <> '' then
        call pg_temp.between_queries(format('alter table %s %s', stored, changes), stored);
    end if;
    if pg_get_indexdef(to_regclass(key_index)) not like '%(' || key_columns || ')' then
        call pg_temp.between_queries('drop index ' || key_index, stored);
    end if;
end $$;

-- {% endmacro %}

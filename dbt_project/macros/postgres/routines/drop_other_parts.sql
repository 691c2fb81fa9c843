-- {% macro routine__drop_other_parts() %}

-- Drops the views and functions of planned_late whose names start with `prefix`, except those that are `in_use`.
create or replace procedure pg_temp.drop_other_parts(internal_schema text, prefix text, in_use text[])
language plpgsql as $$
declare
    part regclass;
begin
    for part in
        select oid from pg_class
        where relnamespace = to_regnamespace(quote_ident(internal_schema))
            and starts_with(relname, prefix) and relname <> all(in_use)
    loop
        execute format('drop function %1$s; drop view %1$s', part);
    end loop;
end $$;

-- {% endmacro %}

-- Makes each identity column go on after its highest restored value.
do $$
declare
    counted record;
begin
    for counted in
        select attrelid::regclass::text as relation, attname from pg_attribute join pg_class on pg_class.oid = attrelid
        where relnamespace = to_regnamespace(quote_ident(current_schema())) and relkind = 'r' and attidentity <> ''
    loop
        execute format(
            'select setval(pg_get_serial_sequence(%L, %L), max(%2$I)) from %1$s having count(*) > 0',
            counted.relation, counted.attname
        );
    end loop;
end $$;

-- {% macro routine__between_queries() %}

-- Runs DDL on a relation that is being queried. While it waits for its lock, new queries wait behind it, so it waits
-- briefly and steps back. If the holders keep changing, as under dashboards whose queries overlap, each wait is longer.
-- It never makes queries wait long for one transaction that stays open. It gives up after the caller's lock_timeout.
create or replace procedure pg_temp.between_queries(ddl text, held regclass)
language plpgsql as $$
declare
    patience text := current_setting('lock_timeout');
    give_up timestamptz := clock_timestamp() + patience::interval;
    milliseconds integer := 200;
    holders text[];
    earlier_holders text[];
    processes text;
begin
    loop
        begin
            perform set_config('lock_timeout', milliseconds::text, true);
            execute ddl;
            perform set_config('lock_timeout', patience, true);
            return;
        exception when lock_not_available or deadlock_detected then
            select array_agg(virtualtransaction), string_agg(distinct pid::text, ', ') into holders, processes
            from pg_locks join pg_database on pg_database.oid = pg_locks.database and datname = current_database()
            where pg_locks.relation = held and granted and pid <> pg_backend_pid();
            if clock_timestamp() > give_up then
                raise exception '% is held by the open transaction of process %. End it, and build again.',
                    held, processes;
            elsif (holders && earlier_holders) is not true then
                milliseconds := least(milliseconds * case when earlier_holders is null then 1 else 2 end, 6400);
                earlier_holders := holders;
            end if;
            perform pg_sleep(0.3);
        end;
    end loop;
end $$;

-- {% endmacro %}

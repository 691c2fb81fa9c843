{# Runs SQL, in a transaction that stays open. #}
{% macro begin_sql(sql, name='step') %}
    {% do log(sql, info=true) if is_scripted() %}
    {% call statement(name) %}set local lock_timeout = '{{ lock_wait() }}s'; {{ sql }}{% endcall %}
{% endmacro %}


{# Runs SQL, and commits. #}
{% macro commit_sql(sql) %}
    {% do begin_sql(sql) %}
    {% do adapter.commit() %}
{% endmacro %}


{# True for `finhealth export --sql`, which builds a new database in the plainest statements and keeps them. #}
{% macro is_scripted() %}
    {{ return(var('finhealth_scripted', false)) }}
{% endmacro %}


{# How many seconds to wait for a lock. #}
{% macro lock_wait() %}
    {{ return([1, var('finhealth_lock_wait', env_var('FINHEALTH_LOCK_WAIT', 60)) | int] | max) }}
{% endmacro %}


{#
    A PL/pgSQL block that runs DDL on a relation that is being queried. While it waits for its lock, new queries
    wait behind it, so it waits briefly and steps back. If the holders keep changing, as under dashboards whose
    queries overlap, each wait is longer. It never makes queries wait long for one transaction that stays open.

    Both arguments are PL/pgSQL expressions: between_queries("'alter view v rename to w'", "'v'::regclass")
#}
{% macro between_queries(ddl, relation) %}
    declare
        give_up timestamptz := clock_timestamp() + interval '{{ lock_wait() }} seconds';
        milliseconds integer := 200;
        holders text[];
        earlier_holders text[];
        processes text;
    begin
        loop
            begin
                perform set_config('lock_timeout', milliseconds::text, true);
                execute {{ ddl }};
                set local lock_timeout = '{{ lock_wait() }}s';
                exit;
            exception when lock_not_available or deadlock_detected then
                select array_agg(virtualtransaction), string_agg(distinct pid::text, ', ') into holders, processes
                from pg_locks join pg_database on pg_database.oid = pg_locks.database and datname = current_database()
                where pg_locks.relation = {{ relation }} and granted and pid <> pg_backend_pid();
                if clock_timestamp() > give_up then
                    raise exception '% is held by the open transaction of process %. End it, and build again.',
                        {{ relation }}, processes;
                elsif (holders && earlier_holders) is not true then
                    milliseconds := least(milliseconds * case when earlier_holders is null then 1 else 2 end, 6400);
                    earlier_holders := holders;
                end if;
                perform pg_sleep(0.3);
            end;
        end loop;
    end;
{% endmacro %}

-- Refreshes the tables behind dbt's stored models. dbt calls this, and so can a scheduler with no dbt.
-- Rows are deleted and inserted, never truncated, so readers see the old ones until the commit.

create or replace function stale_years(stored_relation text)
returns table (fiscal_year integer, changes bigint)
language sql stable set search_path from current as $$
    select fiscal_year, count(*) from year_changes group by fiscal_year
    except
    select fiscal_year, changes from stored_years where relation = stored_relation;
$$;

-- JIT would spend longer compiling these wide queries, once for each year, than it saves.
create or replace procedure refresh_relation(stored_relation text, everything boolean default false)
language plpgsql set search_path from current set jit = off as $$
declare
    stored regclass := quote_ident(stored_relation || '__stored');
    live regclass := quote_ident(stored_relation || '__live');
    is_by_year boolean;
    column_list text;
    stale record;
begin
    select by_year into strict is_by_year from stored_relations where relation = stored_relation for update;
    select string_agg(quote_ident(attname), ', ' order by attnum) into column_list
    from pg_attribute where attrelid = live and attnum > 0;

    if everything or not is_by_year then
        execute format('delete from %s', stored);
        delete from stored_years where relation = stored_relation;
    end if;
    if not is_by_year then
        execute format('insert into %1$s (%2$s) select %2$s from %3$s', stored, column_list, live);
    else
        -- The counts are read before the rows, so a change that commits meanwhile stays stale.
        for stale in select * from stale_years(stored_relation) order by 1 loop
            execute format('delete from %s where fiscal_year = %s', stored, stale.fiscal_year);
            execute format(
                'insert into %1$s (%2$s) select %2$s from %3$s where fiscal_year = %4$s',
                stored, column_list, live, stale.fiscal_year
            );
            insert into stored_years values (stored_relation, stale.fiscal_year, stale.changes)
            on conflict (relation, fiscal_year) do update set changes = excluded.changes;
        end loop;
    end if;
    execute format('analyze %s', stored);
end $$;

create or replace function statistics_are_stale() returns boolean
language sql stable set search_path from current as $$
    select exists (select from stored_relations, stale_years(relation) where by_year);
$$;

create or replace procedure refresh_statistics()
language plpgsql set search_path from current as $$
declare
    name text;
begin
    if statistics_are_stale() then
        for name in select relation from stored_relations order by step, relation loop
            call refresh_relation(name);
        end loop;
    end if;
end $$;

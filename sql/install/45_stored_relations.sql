-- Refreshes the tables behind dbt's stored models. dbt calls this, and so can a scheduler with no dbt.
-- Rows are deleted and inserted, never truncated, so readers see the old ones until the commit.

-- The parts of a relation that are out of date: years, or years of the versions that have score percentiles.
create or replace function stale_parts(stored_relation text) returns setof stored_years
language sql stable set search_path from current set extra_float_digits = 1 as $$
    with versions as (
        select '' as model, 0 as model_version, '' as digest
        where not (select by_model from stored_relations where relation = stored_relation)
        union all
        select model, model_version, md5(string_agg(concat(segment, term, coefficient), ' ' order by segment, term))
        from model_versions
        join models using (model)
        join coefficients using (model, model_version)
        where (model_version = active_version or keep_built and class_basis = 'decile')
            and (select by_model from stored_relations where relation = stored_relation)
        group by model, model_version
        having version_is_built(model, model_version)
    )
    select stored_relation, fiscal_year, model, model_version, changes || digest
    from (select fiscal_year, count(*) as changes from year_changes group by fiscal_year) as years, versions
    except
    select * from stored_years where relation = stored_relation;
$$;

-- JIT would spend longer compiling these wide queries, once for each year, than it saves.
create or replace procedure refresh_relation(stored_relation text, everything boolean default false)
language plpgsql set search_path from current set jit = off as $$
declare
    stored regclass := quote_ident(stored_relation || '__stored');
    live regclass := quote_ident(stored_relation || '__live');
    is_by_year boolean;
    column_list text;
    parts stored_years[];
    chosen text;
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
        -- The stamps are read before the rows, so a change that commits meanwhile stays stale.
        parts := array(select stale_parts(stored_relation));
        -- Years go one by one, which spares a sort. Models go together, because their view is slow to plan.
        for chosen in
            select 'fiscal_year = ' || fiscal_year from unnest(parts) where model = ''
            union all
            select string_agg(format('(model = %L and model_version = %s and fiscal_year = any(%L))', model, model_version, years), ' or ')
            from (select model, model_version, array_agg(fiscal_year) as years from unnest(parts) where model <> '' group by 1, 2) as versions
            having count(*) > 0
        loop
            execute format('delete from %s where %s', stored, chosen);
            execute format('insert into %1$s (%2$s) select %2$s from %3$s where %4$s', stored, column_list, live, chosen);
        end loop;
        insert into stored_years select * from unnest(parts)
        on conflict (relation, fiscal_year, model, model_version) do update set stamp = excluded.stamp;
    end if;
    execute format('analyze %s', stored);
end $$;

create or replace function statistics_are_stale() returns boolean
language sql stable set search_path from current as $$
    select exists (select from stored_relations, stale_parts(relation) where by_year);
$$;

create or replace procedure refresh_statistics()
language plpgsql security definer set search_path from current as $$
declare
    name text;
begin
    if statistics_are_stale() then
        for name in select relation from stored_relations order by step, relation loop
            call refresh_relation(name);
        end loop;
    end if;
end $$;

-- It runs as its owner, so that a loader can call it. sql/roles.sql says who may.
revoke execute on procedure refresh_statistics from public;

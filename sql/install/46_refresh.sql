-- Refreshes the tables behind dbt's stored models. dbt calls this, and so can a scheduler with no dbt.
-- Only rows that differ are deleted and inserted, so readers see the old ones until the commit.

-- The parts of a relation that are out of date: years, or years of the versions that have score percentiles.
create or replace function stale_parts(stored_relation text) returns setof stored_years
language sql stable set search_path from current set extra_float_digits = 1 as $$
    with this as (
        select * from stored_relations where relation = stored_relation
    ),
    wanted as (
        select
            model, model_version, model_version = active_version as is_active,
            version_is_built(model, model_version) as is_built, md5(export_model(model, model_version)::text) as digest
        from model_versions
        join models using (model)
        where (model_version = active_version or keep_built and class_basis = 'decile')
            and (select by_model or follows_models from this)
    ),
    versions as (
        select model, model_version, digest from wanted where is_built and (select by_model from this)
        union all
        select '', 0, coalesce((select md5(string_agg(wanted::text, '' order by model)) from wanted
            where is_active), '')
        from this where not by_model
    )
    select stored_relation, fiscal_year, model, model_version, changes || digest
    from (select fiscal_year, count(*) as changes from year_changes group by fiscal_year) as years, versions
    except
    select * from stored_years where relation = stored_relation;
$$;

-- One refresh at a time, so that each reads what the one before it stored.
create or replace function wait_for_other_refreshes() returns void
language sql set search_path from current set lock_timeout = 0 as $$
    select pg_advisory_xact_lock('stored_relations'::regclass::oid::bigint);
$$;

-- Makes the stored rows that meet a condition equal to the live ones. A year that changes goes stale in the
-- relations that read this one: new bounds for 2020 may also move the scores of 2021.
create or replace procedure refresh_rows(stored_relation text, chosen text)
language plpgsql set search_path from current as $$
declare
    stored regclass := quote_ident(stored_relation || '__stored');
    -- A table from an earlier release's backup may have columns that its view no longer has.
    column_list text := (
        select string_agg(
            case when live.attname is null then 'null::' || format_type(kept.atttypid, null) || ' as ' else '' end
            || quote_ident(kept.attname), ', ' order by kept.attnum
        )
        from pg_attribute as kept
        left join pg_attribute as live
            on live.attrelid = quote_ident(stored_relation || '__live')::regclass and live.attname = kept.attname
        where kept.attrelid = stored and kept.attnum > 0
    );
    change text;
begin
    -- Unlike an insert, this runs in parallel.
    execute format('create temporary table fresh_rows as select %s from %I where %s',
        column_list, stored_relation || '__live', chosen);
    foreach change in array array[
        'delete from %1$s as kept where (%2$s)
            and not exists (select from pg_temp.fresh_rows as fresh where fresh = kept)',
        'insert into %1$s select * from pg_temp.fresh_rows as fresh
            where not exists (select from %1$s as kept where (%2$s) and fresh = kept)'
    ] loop
        execute format(
            'with changed as (%s returning fiscal_year)
            delete from stored_years using stored_relations
            where stored_years.relation = stored_relations.relation and $1 = any(reads)
                and fiscal_year in (select * from changed)',
            format(change, stored, chosen)
        ) using stored_relation;
    end loop;
    drop table pg_temp.fresh_rows;
end $$;

drop procedure if exists refresh_relation(text, boolean);

-- JIT would spend longer compiling these wide queries, once for each year, than it saves.
create or replace procedure refresh_relation(stored_relation text)
language plpgsql set search_path from current set jit = off set work_mem = '64MB' set extra_float_digits = 1 as $$
declare
    this stored_relations;
    parts stored_years[];
    year integer;
    chosen text;
begin
    perform wait_for_other_refreshes();
    select * into strict this from stored_relations where relation = stored_relation;
    if not this.by_year then
        call refresh_rows(stored_relation, 'true');
    else
        if not exists (select from stale_parts(stored_relation)) then
            return;
        elsif this.follows_models then
            -- An activation or an edit waits, so that every year is stored under the same coefficients.
            lock table models, model_versions, coefficients, model_clips, model_classes in share mode;
        end if;
        -- The stamps are read before the rows, so a change that commits meanwhile stays stale.
        parts := array(select stale_parts(stored_relation));
        -- Years go one by one, which spares a sort. Models go together, because their view is slow to plan.
        for year, chosen in
            select fiscal_year, 'fiscal_year = ' || fiscal_year from unnest(parts) where model = ''
            union all
            select null, string_agg(format('(model = %L and model_version = %s and fiscal_year = any(%L))',
                model, model_version, years), ' or ')
            from (select model, model_version, array_agg(fiscal_year) as years
                  from unnest(parts) where model <> '' group by 1, 2) as versions
            having count(*) > 0
            order by 1
        loop
            call refresh_rows(stored_relation, chosen);
            if this.keeps_history then
                call record_history(year);
            end if;
        end loop;
        insert into stored_years select * from unnest(parts)
        on conflict (relation, fiscal_year, model, model_version) do update set stamp = excluded.stamp;
    end if;
    execute format('analyze %I', stored_relation || '__stored');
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
    perform wait_for_other_refreshes();
    if statistics_are_stale() then
        for name in select relation from stored_relations order by step, relation loop
            call refresh_relation(name);
        end loop;
    end if;
end $$;

-- A publication forbids deletes from a table with no replica identity. dbt gives one to each table that it makes.
do $$
declare
    stored regclass;
begin
    for stored in
        select oid from stored_relations join pg_class on oid = to_regclass(quote_ident(relation || '__stored'))
        where relreplident = 'd'
    loop
        execute format('alter table %s replica identity full', stored);
    end loop;
end $$;

-- It runs as its owner, so that a loader can call it. sql/roles.sql says who may.
revoke execute on procedure refresh_statistics from public;

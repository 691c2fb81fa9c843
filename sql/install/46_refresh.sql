-- Refreshes the tables behind dbt's stored models. dbt calls this, and so can a scheduler with no dbt.
-- Only rows that differ are deleted and inserted, so readers see the old ones until the commit.

-- One refresh at a time, so that each reads what the one before it stored.
create or replace function wait_for_other_refreshes() returns void
language sql set search_path from current set lock_timeout = 0 as $$
    select pg_advisory_xact_lock('stored_relations'::regclass::oid::bigint);
$$;

-- Turns the writers' notes of companies into notes for the stored relations that they concern.
create or replace procedure hand_out_notes()
language sql set search_path from current as $$
    with noted as (
        delete from stale_companies where relation not in (select relation from stored_relations)
        returning relation, company_id
    )
    insert into stale_companies (relation, company_id)
    select distinct reader.relation, case when reader.by_company then company_id end
    from (select relation, array_agg(company_id) as company_ids from noted group by relation) as source
    cross join readers_of(source.relation) as reader
    cross join unnest(source.company_ids) as company_id;
$$;

-- Tells the relations that read this one which of its years and companies changed. NULL stands for all.
-- So new bounds for 2020 may also move the scores of 2021, and those the rows of their companies.
create or replace procedure pass_changes_on(stored_relation text, years integer[], company_ids text[])
language sql set search_path from current as $$
    delete from stored_years using stored_relations as reader
    where stored_years.relation = reader.relation and stored_relation = any(reads) and coalesce(case
        when by_year then fiscal_year = any(years) or looks_back and fiscal_year - 1 = any(years)
        when by_company then is_many_companies(cardinality(company_ids))
    end, true);

    insert into stale_companies (relation, company_id)
    select relation, unnest(company_ids) from stored_relations join stored_years using (relation)
    where stored_relation = any(reads) and not by_year;
$$;

-- Computes the temporary table fresh_rows, with the columns of a relation's table. Unlike an insert, this runs in
-- parallel. A table from an earlier release's backup may have columns that its view no longer has.
create or replace procedure compute_fresh_rows(stored_relation text, source text)
language plpgsql set search_path from current as $$
declare
    column_list text := (
        select string_agg(
            case when fresh.attname is null then 'null::' || format_type(kept.atttypid, null) || ' as ' else '' end
            || quote_ident(kept.attname), ', ' order by kept.attnum
        )
        from pg_attribute as kept
        left join pg_attribute as fresh
            on fresh.attrelid = quote_ident(stored_relation || '__live')::regclass and fresh.attname = kept.attname
        where kept.attrelid = quote_ident(stored_relation || '__stored')::regclass and kept.attnum > 0
    );
begin
    execute format('create temporary table fresh_rows as select %s from %s', column_list, source);
end $$;

-- Adds fresh_rows to a table that is filled for the first time, so that there is nothing to compare.
create or replace procedure add_fresh_rows(stored_relation text)
language plpgsql set search_path from current as $$
declare
    added bigint;
begin
    execute format('insert into %I table pg_temp.fresh_rows', stored_relation || '__stored');
    get diagnostics added = row_count;
    if added > 0 then
        call pass_changes_on(stored_relation, null, null);
    end if;
    drop table pg_temp.fresh_rows;
end $$;

-- Makes the stored rows that meet the condition `chosen` equal to fresh_rows.
create or replace procedure merge_fresh_rows(stored_relation text, chosen text)
language plpgsql set search_path from current as $$
declare
    stored regclass := quote_ident(stored_relation || '__stored');
    columns name[] := array(select attname from pg_attribute where attrelid = stored);
    change text;
    changed record;
begin
    foreach change in array array[
        'delete from %1$s as kept where (%2$s)
            and not exists (select from pg_temp.fresh_rows as fresh where fresh = kept)',
        'insert into %1$s select * from pg_temp.fresh_rows as fresh
            where not exists (select from %1$s as kept where (%2$s) and fresh = kept)'
    ] loop
        execute format(
            'with changed as (%s returning %s::integer as fiscal_year, %s::text as company_id)
            select
                count(*) as how_many,
                array_agg(distinct fiscal_year) filter (where fiscal_year is not null) as years,
                array_agg(company_id) filter (where company_id is not null) as company_ids
            from changed',
            format(change, stored, chosen),
            case when 'fiscal_year' = any(columns) then 'fiscal_year' else 'null' end,
            case when 'company_id' = any(columns) then 'company_id' else 'null' end
        ) into changed;
        if changed.how_many > 0 then
            call pass_changes_on(stored_relation, changed.years, changed.company_ids);
        end if;
    end loop;
    drop table pg_temp.fresh_rows;
end $$;

-- JIT would spend longer compiling these wide queries, once for each year, than it saves.
create or replace procedure refresh_parts(stored_relation text, parts stored_years[], company_ids text[])
language plpgsql set search_path from current set jit = off set work_mem = '64MB' set extra_float_digits = 1 as $$
declare
    has_history boolean := (select keeps_history from stored_relations where relation = stored_relation);
    -- With few filings, planning a view for each year takes longer than computing all of them.
    is_one_query boolean := not has_history and not exists (select from filings offset 200000)
        and (select count(*) > 2 from unnest(parts) where model = '');
    live text := quote_ident(stored_relation || '__live');
    is_first_fill boolean;
    year integer;
    chosen text;
begin
    execute format('select not exists (table %I)', stored_relation || '__stored') into is_first_fill;
    -- Otherwise years go one by one, which spares a sort. Models go together, because their view is slow to plan.
    for year, chosen in
        select fiscal_year, case when fiscal_year = 0 then 'true' else 'fiscal_year = ' || fiscal_year end
        from unnest(parts) where model = '' and not is_one_query
        union all
        select null, format('fiscal_year = any(%L)', array_agg(fiscal_year))
        from unnest(parts) where model = '' having is_one_query
        union all
        select null, string_agg(format('(model = %L and model_version = %s and fiscal_year = any(%L))',
            model, model_version, years), ' or ')
        from (select model, model_version, array_agg(fiscal_year) as years
              from unnest(parts) where model <> '' group by 1, 2) as versions
        having count(*) > 0
        order by 1
    loop
        call compute_fresh_rows(stored_relation, format('%s where %s', live, chosen));
        if is_first_fill then
            call add_fresh_rows(stored_relation);
        else
            call merge_fresh_rows(stored_relation, chosen);
        end if;
        if has_history then
            call record_history(year);
        end if;
    end loop;
    -- The year 0 is the whole relation, so it had these companies too.
    if company_ids is not null and not exists (select from unnest(parts) where fiscal_year = 0) then
        -- A list of ids reaches only one side of a view's joins. A single id reaches all.
        call compute_fresh_rows(stored_relation, format(
            'unnest(%L::text[]) as one_id, lateral (select * from %s where company_id = one_id offset 0) as live',
            company_ids, live
        ));
        call merge_fresh_rows(stored_relation, format('company_id = any(%L)', company_ids));
    end if;
    insert into stored_years select * from unnest(parts)
    on conflict (relation, fiscal_year, model, model_version) do update set stamp = excluded.stamp;
    if cardinality(parts) > 0 then
        execute format('analyze %I', stored_relation || '__stored');
    end if;
end $$;

-- Sets the variables that overrides_of_marts() names until the transaction ends, and returns what they were.
create or replace function swap_overrides(texts text[]) returns text[]
language plpgsql set search_path from current as $$
declare
    before text[] := array(select current_setting(name, true) from unnest(overrides_of_marts()) as name);
begin
    perform set_config(name, coalesce(text, ''), true) from unnest(overrides_of_marts(), texts) as given (name, text);
    return before;
end $$;

drop procedure if exists refresh_relation(text, boolean);

create or replace procedure refresh_relation(stored_relation text)
language plpgsql set search_path from current set jit = off as $$
declare
    -- What is stored is for everybody, whatever this connection has set for itself.
    own_settings text[] := swap_overrides('{}');
    this stored_relations;
    company_ids text[];
    parts stored_years[];
begin
    perform wait_for_other_refreshes();
    select * into strict this from stored_relations where relation = stored_relation;
    if this.follows_models and exists (select from stale_parts(stored_relation)) then
        -- An activation or an edit waits, so that every year is stored under the same coefficients.
        lock table models, model_versions, coefficients, model_clips, model_classes in share mode;
    end if;
    -- The notes and stamps are read before the rows, so a change that commits meanwhile stays stale.
    call hand_out_notes();
    with noted as (delete from stale_companies where relation = stored_relation returning company_id)
    select array_agg(distinct company_id) into company_ids from noted;
    if array_position(company_ids, null) is not null or is_many_companies(cardinality(company_ids)) then
        delete from stored_years where relation = stored_relation;
        company_ids := null;
    end if;
    parts := array(select stale_parts(stored_relation));
    call refresh_parts(stored_relation, parts, company_ids);
    update stored_relations set refreshed_at = now() where relation = stored_relation;
    delete from deferred_parts where relation = stored_relation;
    perform swap_overrides(own_settings);
end $$;

create or replace procedure refresh_statistics()
language plpgsql security definer set search_path from current as $$
declare
    name text;
begin
    perform wait_for_other_refreshes();
    call hand_out_notes();
    for name in select relation from stored_relations order by step, relation loop
        call refresh_relation(name);
    end loop;
end $$;

-- Leaves a relation's rows as they are from now on. To freeze them, it first stores what version 0.1 put off.
create or replace procedure stop_refreshing(stored_relation text, is_freezing boolean)
language plpgsql set search_path from current as $$
begin
    perform wait_for_other_refreshes();
    if is_freezing and exists (select from deferred_parts where relation = stored_relation) then
        call refresh_relation(stored_relation);
    end if;
    delete from stored_relations where relation = stored_relation;
    delete from stale_companies where relation = stored_relation;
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

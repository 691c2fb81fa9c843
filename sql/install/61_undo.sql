-- Undoes a load, so that the tables hold what the other loads state. What a later load also states stays, and becomes
-- that load's change in the journal. That load is its heir.
-- undo_load, at the end, calls the steps. They share these tables:
--   undone_rows     each row that the load added or changed. `before` has the values that it must get
--   later_entries   what the journal of later loads says about those rows
--   undo_counts     how many rows of each table were removed, restored or kept. It lasts until the commit

create or replace procedure gather_undone_rows(undone bigint)
language plpgsql set search_path from current as $$
begin
    create temporary table undone_rows on commit drop as
    select
        relation,
        key,
        min(change_id) filter (where before is null) is not distinct from min(change_id) as is_added,
        first_members(before order by change_id) as before,
        null::jsonb as stored,
        null::bigint as heir
    from load_changes
    where load_id = undone and stated is null
    group by relation, key;

    -- Of the load's own filings, only those that a later load states again need more than deleting.
    delete from pg_temp.undone_rows
    where relation = 'filings' and key in (select jsonb_build_array(filing_id) from filings where load_id = undone);
    insert into pg_temp.undone_rows (relation, key, is_added, heir)
    select 'filings', key, true, min(later.load_id)
    from load_changes as later
    join filings on filing_id = (stated ->> 'filing_id')::bigint
    where later.load_id > undone and filings.load_id = undone
    group by key;
    analyze pg_temp.undone_rows;

    create temporary table later_entries on commit drop as
    select change_id, load_id, relation, key, later.before, flat_row(stated - 'filing_id') as stated
    from load_changes as later
    join pg_temp.undone_rows using (relation, key)
    where load_id > undone;
    analyze pg_temp.later_entries;

    update pg_temp.undone_rows as ours set heir = first.load_id
    from (select relation, key, min(load_id) as load_id from pg_temp.later_entries group by relation, key) as first
    where (ours.relation, ours.key) = (first.relation, first.key) and is_added and heir is null;
end $$;

create or replace procedure remove_added_rows(undone bigint)
language plpgsql set search_path from current as $$
declare
    journalled record;
begin
    update filings set load_id = heir from pg_temp.undone_rows
    where relation = 'filings' and key = jsonb_build_array(filing_id) and is_added and load_id = undone;
    with removed as (delete from filings where load_id = undone returning 1)
    insert into pg_temp.undo_counts select 'filings', 'removed', count(*) from removed;

    for journalled in
        select * from journalled_tables()
        where relation not in ('companies', 'filings') and relation in (select relation from pg_temp.undone_rows)
    loop
        execute format(
            'with removed as (
                delete from %I using pg_temp.undone_rows
                where relation = $1 and key = jsonb_build_array(%s) and is_added and heir is null returning 1
            )
            insert into pg_temp.undo_counts select $1, ''removed'', count(*) from removed',
            journalled.relation, array_to_string(journalled.key_columns, ', ')
        ) using journalled.relation;
    end loop;
    delete from pg_temp.undone_rows where is_added and heir is null and relation <> 'companies';

    -- A company stays as long as anything is stored about it. Its heir is then the first load that names it.
    with removed as (
        delete from companies using pg_temp.undone_rows
        where relation = 'companies' and is_added and heir is null and company_id = key ->> 0
            and not exists (select from filings as kept where kept.company_id = companies.company_id)
            and not exists (select from filing_extras as kept where kept.company_id = companies.company_id)
            and not exists (select from legal_events as kept where kept.company_id = companies.company_id)
            and not exists (select from exposures as kept where kept.company_id = companies.company_id)
            and not exists (select from customer_links as kept where kept.company_id = companies.company_id)
            and not exists (select from activities as kept where kept.company_id = companies.company_id)
            and not exists (select from overdue_credit as kept where kept.company_id = companies.company_id)
        returning 1
    )
    insert into pg_temp.undo_counts select 'companies', 'removed', count(*) from removed;
    delete from pg_temp.undone_rows
    where relation = 'companies' and not exists (select from companies where company_id = key ->> 0);

    update pg_temp.undone_rows set heir = named.load_id
    from (
        select company_id, min(load_id) as load_id
        from (
            select company_id, load_id from filings
            union all
            select key ->> 0, load_id from load_changes where jsonb_typeof(key -> 0) = 'string'
        ) as mentions
        where load_id <> undone
        group by company_id
    ) as named
    where relation = 'companies' and is_added and heir is null and company_id = key ->> 0;
end $$;

-- Fills `stored` with each row as it is, and makes `before` a flat row of the values that it must get.
create or replace procedure read_undone_rows()
language plpgsql set search_path from current as $$
declare
    journalled record;
begin
    for journalled in
        select * from journalled_tables() where relation in (select relation from pg_temp.undone_rows)
    loop
        execute format(
            'update pg_temp.undone_rows set stored = flat_row(to_jsonb(present) - $2) from %I as present
            where relation = $1 and key = jsonb_build_array(%s)',
            journalled.relation, array_to_string(journalled.key_columns, ', ')
        ) using journalled.relation, journalled.key_columns || 'country'::text;

        -- A whole row lacks the extra columns that it did not have.
        update pg_temp.undone_rows
        set before = changed_extras(null, nullif(nested_extras(stored) -> 'extras', 'null'))
            || (flat_row(before) - journalled.key_columns - 'country')
        where relation = journalled.relation and stored is not null and before ? journalled.key_columns[1];
    end loop;

    update pg_temp.undone_rows set before = blank_row(relation, stored) where is_added and relation <> 'filings';
    -- A filing that stays loses the date of its deposit, unless another version has one.
    update pg_temp.undone_rows
    set before = jsonb_build_object('filed_on', (
        select min(filed_on) from filings
        where company_id = stored ->> 'company_id' and closing_date = (stored ->> 'closing_date')::date
            and jsonb_build_array(filing_id) <> key
    ))
    where is_added and relation = 'filings';
end $$;

-- A later load must go first if it added or deleted one of the rows, or replaced a value that this load gave.
-- So must one that relies on a closing date that this load moved, and a later load of the register, since what a
-- snapshot means depends on the others.
create or replace procedure refuse_if_overwritten(undone bigint)
language plpgsql set search_path from current as $$
declare
    blocker bigint;
    of_register bigint[] := array(select distinct load_id from load_files where kind = 'register');
begin
    select max(later.load_id) into blocker
    from pg_temp.later_entries as later
    join journalled_tables() using (relation)
    left join pg_temp.undone_rows as ours using (relation, key)
    where later.before is null
        or later.before ? key_columns[1]
        or array[undone, later.load_id] <@ of_register and relation in ('companies', 'register_extracts')
        or relation = 'filings' and ours.before ? 'closing_date'
        or not (is_added and relation = 'filings') and array(
            select part_of(relation, name) from jsonb_each(later.before) as changed (name, old_value)
            where not is_provenance(name) and not (is_added and old_value = 'null')
        ) && array(select part_of(relation, name) from jsonb_object_keys(ours.before) as name);
    if blocker is not null then
        raise exception 'Load % changed some of the same rows after load %. Undo that one first.', blocker, undone;
    end if;
end $$;

-- Goes through the later loads as if the undone one had never been, for each part that it changed. A load whose value
-- was outranked may win after all. One whose value was stored settles the part, which then stays as it is.
create or replace procedure replay_later_loads(undone bigint)
language plpgsql set search_path from current as $$
begin
    create temporary table turns on commit drop as
    with contested as (
        select * from pg_temp.undone_rows
        where stored is not null and (relation, key) in (select relation, key from pg_temp.later_entries)
    ),
    ours as (
        select relation, key, part, was.cells, present.cells as present_cells
        from (select relation, key, part, cells from contested, parts_of(relation, before)) as was
        left join (select relation, key, part, cells from contested, parts_of(relation, stored)) as present
            using (relation, key, part)
    ),
    theirs as (
        select relation, key, part, load_id, cells, true as settles
        from pg_temp.later_entries, parts_of(relation, before)
        union all
        -- In the other tables, the last load always wins.
        select relation, key, part, load_id, cells, relation not in ('companies', 'filings', 'activities')
        from pg_temp.later_entries, parts_of(relation, stated)
    ),
    ranked as (
        select
            relation, key, part, undone as load_id, cells, present_cells, false as settles,
            rank_of(part, coalesce(present_cells, '{}') || cells) collate "C" as rank
        from ours
        union all
        (
            select distinct on (relation, key, part, load_id)
                relation, key, part, load_id, theirs.cells, present_cells, settles,
                rank_of(part, theirs.cells) collate "C" as rank
            from theirs
            join ours using (relation, key, part)
            order by relation, key, part, load_id, settles desc, rank desc
        )
    ),
    judged as (
        select
            *,
            bool_or(settles) over earlier is not true
                and (settles or rank >= coalesce(max(rank) over earlier, '')) as wins
        from ranked
        window earlier as (
            partition by relation, key, part order by load_id rows between unbounded preceding and 1 preceding
        )
    )
    select
        relation, key, load_id, cells, settles,
        case when settles then '{}' else coalesce(present_cells, '{}') end || lag(cells) over in_turn as replaced,
        lead(load_id) over in_turn is null as is_last
    from judged
    where wins
    window in_turn as (partition by relation, key, part order by load_id);
    analyze pg_temp.turns;

    update pg_temp.undone_rows as ours set before = coalesce(last.cells, '{}')
    from (
        select relation, key, first_members(cells) filter (where not settles) as cells
        from pg_temp.turns where is_last group by relation, key
    ) as last
    where (ours.relation, ours.key) = (last.relation, last.key);
end $$;

-- Writes what the heirs took over into their journals, in place of their own changes to those rows.
create or replace procedure hand_over_changes(undone bigint)
language plpgsql set search_path from current as $$
begin
    create temporary table inherited on commit drop as
    select
        load_id, relation, key,
        case when not bool_or(is_added) then first_members(before order by place) end as before
    from (
        select heir as load_id, relation, key, true as is_added, null::jsonb as before, 0::bigint as place
        from pg_temp.undone_rows where heir is not null and relation <> 'filings' and stored is not null
        union all
        select load_id, relation, key, false, replaced, 0 from pg_temp.turns where load_id <> undone
        union all
        select load_id, relation, key, false, before, change_id from pg_temp.later_entries where stated is null
    ) as changes
    group by load_id, relation, key;

    delete from load_changes where change_id in (select change_id from pg_temp.later_entries where stated is null);
    insert into load_changes (load_id, relation, key, before) table pg_temp.inherited;
    drop table pg_temp.inherited;
end $$;

create or replace procedure restore_undone_rows()
language plpgsql set search_path from current as $$
declare
    journalled record;
    columns text;
begin
    insert into pg_temp.undo_counts
    select relation, case when is_restored then 'restored' else 'kept' end, count(*)
    from pg_temp.undone_rows
    cross join lateral (
        select exists (
            select from jsonb_each(before) as was (name, value)
            where not is_provenance(name) and value <> coalesce(stored -> name, 'null')
        )
    ) as outcome (is_restored)
    where stored is not null
        and (is_restored or is_added or (relation, key) in (select relation, key from pg_temp.later_entries))
    group by 1, 2;

    for journalled in
        select * from journalled_tables() where relation in (select relation from pg_temp.undone_rows)
    loop
        select string_agg(quote_ident(name), ', ') into columns from journalled_columns(journalled.relation) as name;
        if columns is not null then
            execute format(
                'update %I as present set (%s) = (
                    select %2$s from jsonb_populate_record(present, before || nested_extras(stored || before))
                )
                from pg_temp.undone_rows
                where relation = $1 and key = jsonb_build_array(%s) and stored || before <> stored',
                journalled.relation, columns, array_to_string(journalled.key_columns, ', ')
            ) using journalled.relation;
        end if;
        execute format(
            'with restored as (
                insert into %I
                select was.*
                from pg_temp.undone_rows,
                    jsonb_populate_record(null::%1$I, before || nested_extras(flat_row(before))) as was
                where relation = $1 and stored is null and before ? $2
                    and (not before ? ''company_id'' or before ->> ''company_id'' in (select company_id from companies))
                returning 1
            )
            insert into pg_temp.undo_counts select $1, ''restored'', count(*) from restored',
            journalled.relation
        ) using journalled.relation, journalled.key_columns[1];
    end loop;
end $$;

-- A company keeps its country as long as another load states it.
create or replace procedure restore_countries(undone bigint)
language sql set search_path from current as $$
    update companies set country = remaining.country
    from (
        select
            company_id,
            first_known(country order by load_id desc) filter (where load_id <> undone) as country,
            min(country) filter (where load_id = undone) as undone_country
        from stated_countries
        where company_id in (select company_id from stated_countries where load_id = undone)
        group by company_id
    ) as remaining
    where companies.company_id = remaining.company_id and companies.country = undone_country
        and companies.country is distinct from remaining.country;
$$;

create or replace procedure undo_load(undone bigint)
language plpgsql set search_path from current set jit = off as $$
begin
    perform from loads where load_id = undone for update;
    if not found then
        raise exception 'There is no load %. `finhealth loads list` shows them all.', undone;
    end if;
    create temporary table if not exists undo_counts (relation text, outcome text, row_count bigint) on commit drop;

    call gather_undone_rows(undone);
    call remove_added_rows(undone);
    call read_undone_rows();
    call refuse_if_overwritten(undone);
    call replay_later_loads(undone);
    call hand_over_changes(undone);
    call restore_undone_rows();
    call restore_countries(undone);

    drop table pg_temp.undone_rows, pg_temp.later_entries, pg_temp.turns;
    call prune_extra_columns();
    delete from load_changes where load_id = undone;
    delete from loads where load_id = undone;
end $$;

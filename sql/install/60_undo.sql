-- Lets a load be undone. A filing carries its load's id. What else a load changes is written to load_changes:
-- the key of each row that it added, and the whole of each row that it changed or deleted.

-- The journalled tables and their keys, parents first.
create or replace function journalled_tables() returns table (relation text, key_columns text[])
language sql immutable as $$
    values
        ('companies', array['company_id']),
        ('filings', array['filing_id']),
        ('filing_extras', array['company_id', 'closing_date']),
        ('legal_events', array['company_id', 'event_date', 'event']),
        ('activities', array['company_id', 'nace', 'nace_version']),
        ('overdue_credit', array['company_id', 'month']),
        ('exposures', array['company_id', 'portfolio']),
        ('output_gaps', array['year']),
        ('register_extracts', array['snapshot_on']),
        ('register_backlog', array['entity_number', 'snapshot_on', 'part', 'row_number']);
$$;

create or replace function journal_change() returns trigger
language plpgsql security definer set search_path from current as $$
declare
    this_load bigint := nullif(current_setting('finhealth.load_id', true), '');
    key_columns text := (select array_to_string(key_columns, ', ') from journalled_tables()
        where relation = tg_table_name);
begin
    if this_load is not null then
        execute format(
            'insert into load_changes (load_id, relation, key, before) select $1, $2, jsonb_build_array(%s), %s',
            key_columns,
            case
                when tg_op = 'INSERT' then 'null from new_rows'
                -- Of a filing, a load changes only the date of its deposit.
                when tg_table_name = 'filings' then 'jsonb_build_object(''filed_on'', old_rows.filed_on) from old_rows
                    join new_rows using (filing_id) where old_rows.filed_on is distinct from new_rows.filed_on'
                else 'to_jsonb(old_rows) from old_rows'
            end
        ) using this_load, tg_table_name::text;
    end if;
    return null;
end $$;

do $$
declare
    watched record;
begin
    for watched in
        select relation, operation from journalled_tables(), unnest(array['insert', 'update', 'delete']) as operation
        where relation <> 'filings' or operation = 'update'
    loop
        call watch_statements(watched.relation, watched.operation, 'journal', 'journal_change');
    end loop;
end $$;

create or replace procedure undo_load(undone bigint)
language plpgsql set search_path from current as $$
declare
    later bigint;
    journalled record;
    same_key text;
    columns text;
begin
    perform from loads where load_id = undone for update;
    if not found then
        raise exception 'There is no load %. `finhealth loads list` shows them all.', undone;
    end if;
    select max(theirs.load_id) into later
    from load_changes as ours join load_changes as theirs using (relation, key)
    where ours.load_id = undone and theirs.load_id > undone;
    if later is not null then
        raise exception 'Load % changed some of the same rows after load %. Undo that one first.', later, undone;
    end if;

    create temporary table first_changes on commit drop as
    select distinct on (relation, key) relation, key, before
    from load_changes where load_id = undone order by relation, key, change_id;
    analyze pg_temp.first_changes;
    delete from filings where load_id = undone;
    update filings set filed_on = (before ->> 'filed_on')::date from pg_temp.first_changes
    where relation = 'filings' and filing_id = (key ->> 0)::bigint;

    for journalled in select * from journalled_tables() where relation not in ('companies', 'filings') loop
        same_key := format('key = jsonb_build_array(%s)', array_to_string(journalled.key_columns, ', '));
        execute format('delete from %I using pg_temp.first_changes where relation = %1$L and %s',
            journalled.relation, same_key);
        execute format(
            'insert into %I select was.* from pg_temp.first_changes, jsonb_populate_record(null::%1$I, before) as was
            where relation = %1$L and before is not null
                and (before ->> ''company_id'' is null
                    or before ->> ''company_id'' in (select company_id from companies))',
            journalled.relation
        );
    end loop;

    -- A company that the load added goes, unless later loads gave it filings or more. Then it only loses its details.
    delete from companies using pg_temp.first_changes
    where relation = 'companies' and before is null and company_id = key ->> 0
        and not exists (select from filings as kept where kept.company_id = companies.company_id)
        and not exists (select from filing_extras as kept where kept.company_id = companies.company_id)
        and not exists (select from legal_events as kept where kept.company_id = companies.company_id)
        and not exists (select from exposures as kept where kept.company_id = companies.company_id)
        and not exists (select from activities as kept where kept.company_id = companies.company_id)
        and not exists (select from overdue_credit as kept where kept.company_id = companies.company_id);
    select string_agg(quote_ident(attname), ', ') into columns from pg_attribute
    where attrelid = 'companies'::regclass and attnum > 0 and not attisdropped and attname not in ('company_id', 'country');
    execute format(
        'update companies set (%s) = (select %1$s from jsonb_populate_record(null::companies, coalesce(before, ''{}'')))
        from pg_temp.first_changes where relation = ''companies'' and company_id = key ->> 0',
        columns
    );
    -- A company keeps its country as long as another load states it.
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
    drop table pg_temp.first_changes;
    call prune_extra_columns();
    delete from load_changes where load_id = undone;
    delete from loads where load_id = undone;
end $$;

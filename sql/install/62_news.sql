-- Dates each piece of news at the moment when others can first see it, so that consecutive digests miss none.

-- The row of a load or an arrival gets its time as its transaction commits.
create or replace function date_at_commit() returns trigger
language plpgsql security definer set search_path from current as $$
begin
    perform pg_advisory_xact_lock_shared('arrivals'::regclass::oid::bigint);
    if tg_table_name = 'loads' then
        update loads set loaded_at = clock_timestamp() where load_id = new.load_id and loaded_at = now();
    else
        update arrivals set arrived_at = clock_timestamp() where arrival_id = new.arrival_id and arrived_at = now();
    end if;
    return null;
end $$;

-- Returns once every transaction that has been given its time has ended.
create or replace function wait_for_news() returns void
language sql set search_path from current as $$
    select pg_advisory_xact_lock('arrivals'::regclass::oid::bigint);
$$;

-- A load has its journal. This notes the news that plain SQL stores.
create or replace function note_arrivals() returns trigger
language plpgsql security definer set search_path from current as $$
begin
    if current_setting('finhealth.load_id', true) <> '' then
        return null;
    end if;
    case tg_table_name || ' ' || lower(tg_op)
        when 'filings insert' then
            insert into arrivals (filing_ids) select array_agg(filing_id) from new_rows having count(*) > 0;
        when 'legal_events insert' then
            insert into arrivals (company_id, event_date, event) select company_id, event_date, event from new_rows;
        when 'legal_events update' then
            insert into arrivals (company_id, event_date, event)
            select company_id, event_date, event from new_rows
            except select company_id, event_date, event from old_rows;
        when 'companies insert' then
            insert into arrivals (company_id)
            select company_id from new_rows where legal_situation not in ('normal', 'other');
        when 'companies update' then
            insert into arrivals (company_id)
            select company_id
            from (
                select company_id, legal_situation from new_rows where legal_situation not in ('normal', 'other')
                except select company_id, legal_situation from old_rows
            ) as changed;
        when 'companies delete' then
            delete from arrivals where company_id in (select company_id from old_rows);
    end case;
    return null;
end $$;

do $$
declare
    dated text;
begin
    call watch_statements('filings', 'insert', 'note_arrivals', 'note_arrivals');
    call watch_statements('legal_events', 'insert', 'note_arrivals', 'note_arrivals');
    call watch_statements('legal_events', 'update', 'note_arrivals', 'note_arrivals');
    call watch_statements('companies', 'insert', 'note_arrivals', 'note_arrivals');
    call watch_statements('companies', 'update', 'note_arrivals', 'note_arrivals');
    call watch_statements('companies', 'delete', 'note_arrivals', 'note_arrivals');

    -- A trigger that waits for the commit can't be replaced.
    foreach dated in array array['loads', 'arrivals'] loop
        if not exists (select from pg_trigger where tgrelid = dated::regclass and tgname = 'date_at_commit') then
            execute format(
                'create constraint trigger date_at_commit after insert on %I initially deferred
                for each row execute function date_at_commit()',
                dated
            );
        end if;
    end loop;
end $$;

-- Notes which companies each statement touched, for the stored relations that read its table and don't go by year.
-- Those that do go by year learn of every change from year_changes, except a new name or address: no score reads those.

-- A writer that has found no relation to tell must end before one is entered, or its rows would be missed.
create or replace function wait_for_writers() returns void
language sql set search_path from current as $$
    select pg_advisory_xact_lock('stale_companies'::regclass::oid::bigint);
$$;

create or replace function note_changed_companies() returns trigger
language plpgsql security definer set search_path from current as $$
declare
    reader stored_relations;
begin
    perform pg_advisory_xact_lock_shared('stale_companies'::regclass::oid::bigint);
    for reader in
        select * from stored_relations
        where tg_table_name::text = any(reads)
            and (not by_year or by_company and (tg_table_name, tg_op) = ('companies', 'UPDATE'))
    loop
        execute 'insert into stale_companies (relation, company_id)
            select distinct $1, case when $2 then company_id end from ' || case
            when reader.by_year then '(
                select company_id, name, postal_code from new_rows
                except select company_id, name, postal_code from old_rows
            ) as changed'
            when tg_op = 'INSERT' then 'new_rows'
            when tg_op = 'DELETE' then 'old_rows'
            when tg_op = 'UPDATE'
                then '(select company_id from old_rows union all select company_id from new_rows) as changed'
            else '(select null as company_id) as everything'
        end using reader.relation, reader.by_company;
    end loop;
    return null;
end $$;

do $$
declare
    watched record;
begin
    for watched in
        select relation, operation
        from unnest(array['companies', 'filings', 'legal_events', 'overdue_credit', 'exposures']) as relation
        cross join unnest(array['insert', 'update', 'delete', 'truncate']) as operation
    loop
        call watch_statements(watched.relation, watched.operation, 'note_companies', 'note_changed_companies');
    end loop;
end $$;

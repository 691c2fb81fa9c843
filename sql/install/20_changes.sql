-- Notes which years and companies each statement changed, so that only those are refreshed.
-- A writer only adds notes, and so never waits. A refresh finds out which stored relations they concern.

-- One company is looked up in about the time that eight are read in bulk.
create or replace function is_many_companies(how_many bigint) returns boolean
language sql stable set search_path from current as $$
    select how_many > greatest(1000, reltuples / 8) from pg_class where oid = 'companies'::regclass;
$$;

-- A query for the years whose scores a statement may have moved, or NULL. `changed` is a query for its rows.
create or replace function query_of_changed_years(changed_table text, operation text, changed text) returns text
language sql immutable as $$
    select case
        when changed_table = 'companies' and operation = 'UPDATE' then $query$
            select fiscal_year
            from old_rows join new_rows using (company_id) join filings using (company_id)
            where old_rows.country is distinct from new_rows.country
                or (old_rows.legal_form, old_rows.founded_on, old_rows.nace, old_rows.nace_version, old_rows.extras)
                is distinct from
                (new_rows.legal_form, new_rows.founded_on, new_rows.nace, new_rows.nace_version, new_rows.extras)
        $query$
        when changed_table in (
            'companies', 'legal_events', 'overdue_credit', 'exposures', 'dated_rates', 'customer_links'
        ) then null
        when changed_table in ('output_gaps', 'exchange_rates') or operation = 'TRUNCATE'
            then 'select fiscal_year from year_changes'
        when changed_table = 'filings' then format('select fiscal_year from (%s) as changed', changed)
        when changed_table = 'statements' then format('select filing_year from (%s) as changed', changed)
        when changed_table = 'filing_extras'
            then format('select fiscal_year_of(closing_date) from (%s) as changed', changed)
    end;
$$;

-- Notes companies under the name of what changed. NULL stands for all of them. That is also noted if no stored
-- relation goes by company, since one may be made before this transaction commits.
create or replace procedure note_companies(source text, company_ids text[])
language sql set search_path from current as $$
    insert into stale_companies (relation, company_id)
    select source, unnest(case
        when is_many_companies(cardinality(company_ids)) or not exists (select from stored_relations where by_company)
            then '{null}'
        else company_ids
    end)
    where cardinality(company_ids) > 0;
$$;

create or replace function note_changes() returns trigger
language plpgsql security definer set search_path from current as $$
declare
    changed text := case tg_op
        when 'INSERT' then 'select * from new_rows'
        when 'DELETE' then 'select * from old_rows'
        when 'UPDATE' then 'select * from old_rows union all select * from new_rows'
        else 'select null::text as company_id'
    end;
    years text := query_of_changed_years(tg_table_name, tg_op, changed);
    has_rows boolean;
    company_ids text[];
begin
    execute format('select exists (%s)', changed) into has_rows;
    if not has_rows then
        return null;
    end if;
    if years is not null then
        execute format('insert into year_changes (fiscal_year) select distinct * from (%s) as years', years);
    end if;
    if tg_table_name in ('companies', 'filings', 'legal_events', 'overdue_credit', 'exposures', 'class_overrides') then
        execute format('select array(select distinct company_id from (%s) as changed)', changed) into company_ids;
        if tg_table_name = 'exposures' then
            -- A linked debtor's exposure counts under its company.
            company_ids := company_ids
                || array(select company_id from customer_links where debtor_id in (select unnest(company_ids)));
        end if;
        call note_companies(tg_table_name, company_ids);
    elsif tg_table_name in ('exchange_rates', 'dated_rates', 'customer_links') then
        call note_companies(tg_table_name, '{null}');
    end if;
    -- A new name or address changes no year, since no score reads those. Yet the rows of a year may show them.
    if tg_table_name = 'companies' and tg_op = 'UPDATE' then
        company_ids := array(
            select company_id from (
                select company_id, name, postal_code from new_rows
                except
                select company_id, name, postal_code from old_rows
            ) as moved
        );
        call note_companies('addresses', company_ids);
    end if;
    return null;
end $$;

-- The stored relations that a note of companies concerns. Those that go by year learn all else from year_changes.
create or replace function readers_of(source text) returns setof stored_relations
language sql stable set search_path from current as $$
    select * from stored_relations
    where relation = source or case
        when by_year then by_company and source = 'addresses' and 'companies' = any(reads)
        else source = any(reads)
    end;
$$;

do $$
declare
    watched record;
begin
    for watched in
        select relation, operation
        from unnest(array[
            'companies', 'filings', 'statements', 'filing_extras', 'output_gaps', 'exchange_rates', 'legal_events',
            'overdue_credit', 'exposures', 'dated_rates', 'customer_links', 'class_overrides'
        ]) as relation
        cross join unnest(array['insert', 'update', 'delete', 'truncate']) as operation
    loop
        call watch_statements(watched.relation, watched.operation, 'note', 'note_changes');
    end loop;
end $$;

-- The triggers of an earlier release called this.
drop function if exists note_changed_years;

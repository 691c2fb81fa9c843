-- Notes which fiscal years each statement touched, so that only those are refreshed.

create or replace function note_changed_years() returns trigger
language plpgsql security definer set search_path from current as $$
declare
    changed text := case tg_op
        when 'INSERT' then 'new_rows'
        when 'DELETE' then 'old_rows'
        else '(select * from old_rows union all select * from new_rows)'
    end;
    has_rows boolean := true;
begin
    if tg_op <> 'TRUNCATE' then
        execute 'select exists (select from ' || changed || ' as changed)' into has_rows;
    end if;
    if not has_rows then
        return null;
    end if;
    execute 'insert into year_changes (fiscal_year) select distinct fiscal_year from ' || case
        when tg_op = 'TRUNCATE' or tg_table_name in ('output_gaps', 'exchange_rates') then 'year_changes'
        when tg_table_name = 'filings' then changed || ' as changed'
        when tg_table_name = 'statements'
            then '(select filing_year as fiscal_year from ' || changed || ' as changed) as years'
        when tg_table_name = 'filing_extras'
            then '(select fiscal_year_of(closing_date) as fiscal_year from ' || changed || ' as changed) as years'
        else $companies$
            old_rows join new_rows using (company_id) join filings using (company_id)
            where old_rows.country is distinct from new_rows.country
                or (old_rows.legal_form, old_rows.founded_on, old_rows.nace, old_rows.nace_version, old_rows.extras)
                is distinct from
                (new_rows.legal_form, new_rows.founded_on, new_rows.nace, new_rows.nace_version, new_rows.extras)
        $companies$
    end;
    return null;
end $$;

do $$
declare
    watched record;
begin
    for watched in
        select relation, operation
        from unnest(array['filings', 'statements', 'companies', 'filing_extras', 'output_gaps', 'exchange_rates'])
            as relation
        cross join unnest(array['insert', 'update', 'delete', 'truncate']) as operation
        where relation <> 'companies' or operation = 'update'
    loop
        call watch_statements(watched.relation, watched.operation, 'note', 'note_changed_years');
    end loop;
end $$;

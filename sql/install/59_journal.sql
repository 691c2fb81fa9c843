-- The journal of loads. A filing carries its load's id. What else a load changes is written to load_changes:
-- the key of each row that it added, the old values of the columns that it changed, and each whole row that it deleted.
-- The journal of an earlier release has the whole of a changed row too.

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
        ('dated_rates', array['currency', 'rate_date']),
        ('provision_matrix', array['bucket']),
        ('register_extracts', array['snapshot_on']),
        ('register_backlog', array['entity_number', 'snapshot_on', 'part', 'row_number']);
$$;

-- The columns that an undo puts back. Triggers keep is_current and fiscal_year, and stated_countries keeps the country.
create or replace function journalled_columns(table_name text) returns setof text
language sql stable set search_path from current as $$
    select attname::text
    from pg_attribute
    join journalled_tables() on relation = table_name
    where attrelid = table_name::regclass and attnum > 0 and not attisdropped
        and attname::text <> all(key_columns || array['is_current', 'fiscal_year', 'country'])
    order by attnum;
$$;

-- The old values of the extra columns that differ: {"a": 1, "b": 2} and {"a": 1, "b": 3, "c": 4} give
-- {"extras.b": 2, "extras.c": null}.
create or replace function changed_extras(old_extras jsonb, new_extras jsonb) returns jsonb
language sql immutable parallel safe as $$
    select coalesce(jsonb_object_agg('extras.' || name, old_extras -> name), '{}')
    from jsonb_object_keys(coalesce(old_extras, '{}') || coalesce(new_extras, '{}')) as name
    where old_extras -> name is distinct from new_extras -> name;
$$;

-- The SQL for an object with the old values of the columns that differ between old_rows and new_rows.
create or replace function old_values_sql(table_name text) returns text
language sql stable set search_path from current as $$
    select coalesce(string_agg(format(
        'case when old_rows.%1$I is not distinct from new_rows.%1$I then ''{}'' else %2$s end',
        name,
        case name
            when 'extras' then 'changed_extras(old_rows.extras, new_rows.extras)'
            else format('jsonb_build_object(%1$L, old_rows.%1$I)', name)
        end
    ), ' || '), '''{}''::jsonb')
    from journalled_columns(table_name) as name;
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
            'with changes (key, before) as materialized (select jsonb_build_array(%s), %s)
            insert into load_changes (load_id, relation, key, before)
            select $1, $2, key, before from changes where before is distinct from ''{}''',
            key_columns,
            case tg_op
                when 'INSERT' then 'null::jsonb from new_rows'
                when 'DELETE' then 'to_jsonb(old_rows) from old_rows'
                else format('%s from old_rows join new_rows using (%s)', old_values_sql(tg_table_name), key_columns)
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

-- A detail of a company in the form of sql/load/20_companies.sql, as columns. Empty if it is newer than the stored one.
create or replace function older_detail(detail text[], stored_source text, name text, second_name text default null)
returns jsonb language sql stable parallel safe as $$
    select case
        when detail[1] collate "C" <= stored_source is not true then '{}'
        when second_name is null then jsonb_build_object(name || '_source', detail[1], name, detail[3])
        else jsonb_build_object(name || '_source', detail[1], name, detail[3], second_name, detail[4])
    end;
$$;

-- Keeps one current filing for each company and closing date, however the rows arrive.
-- A stored flag spares every query an anti-join. The unique key on version makes two
-- transactions that add the same filing collide, so that they can't both be current.

create or replace function number_filing() returns trigger
language plpgsql set search_path from current as $$
begin
    select coalesce(max(version), 0) + 1 into new.version
    from filings
    where company_id = new.company_id and closing_date = new.closing_date;
    return new;
end $$;

create or replace trigger number_filing before insert on filings
for each row when (new.version is null) execute function number_filing();

-- A correction beats an original, a later deposit an earlier one, and otherwise the last to arrive counts.
-- Deposits are ranked by their date if each has one, and then by their number, which may start again each year.
-- An original with no deposit's number, such as a row of a table, ranks with the latest deposit.
-- A year that took its date from another filing may be another period, so it gives way to accounts that state the date.
create or replace function elect_current_filings(company_ids text[], closing_dates date[]) returns void
language sql set search_path from current as $$
    with versions as (
        select
            *,
            case
                when bool_and(deposited_on is not null or reference is null) over rivals
                    then to_char(deposited_on, 'YYYY-MM-DD ')
                else ''
            end || case when reference ~ '^[0-9]{1,20}$' then lpad(reference, 20, '0') else reference end as deposit,
            bool_or(date_source is null and exists (select from statements where filing_id = filings.filing_id))
                over (partition by company_id, closing_date) as has_dated_accounts
        from filings
        where (company_id, closing_date) in (select * from unnest(company_ids, closing_dates))
        window rivals as (partition by company_id, closing_date, is_correction)
    ),

    compared as (
        select *, max(deposit collate "C") over (partition by company_id, closing_date, is_correction) as last_deposit
        from versions
    ),

    ranked as (
        select
            filing_id,
            row_number() over (
                partition by company_id, closing_date
                order by
                    is_correction desc,
                    (date_source = 'other_filing' and has_dated_accounts) is true,
                    coalesce(deposit, case when not is_correction then last_deposit end) collate "C" desc nulls last,
                    version desc
            ) = 1 as wins
        from compared
    )

    update filings set is_current = wins
    from ranked
    where filings.filing_id = ranked.filing_id and is_current <> wins;
$$;

create or replace function elect_after_change() returns trigger
language plpgsql security definer set search_path from current as $$
begin
    if tg_op = 'INSERT' then
        -- The first filing of a date is current by default, which keeps a bulk load cheap.
        perform elect_current_filings(array_agg(company_id), array_agg(closing_date))
        from new_rows where version <> 1 or not is_current having count(*) > 0;
    elsif tg_op = 'DELETE' then
        perform elect_current_filings(array_agg(company_id), array_agg(closing_date))
        from old_rows having count(*) > 0;
    else
        -- The election's own update comes here too, finds nothing more to change, and ends.
        perform elect_current_filings(array_agg(company_id), array_agg(closing_date))
        from (
            select company_id, closing_date from old_rows
            union
            select company_id, closing_date from new_rows
        ) as touched
        having count(*) > 0;
    end if;
    return null;
end $$;

create or replace trigger elect_after_insert after insert on filings
referencing new table as new_rows for each statement execute function elect_after_change();

create or replace trigger elect_after_update after update on filings
referencing old table as old_rows new table as new_rows for each statement execute function elect_after_change();

create or replace trigger elect_after_delete after delete on filings
referencing old table as old_rows for each statement execute function elect_after_change();

-- A year of 52 or 53 weeks may end in the first week of January. It belongs to the year before, or else one fiscal
-- year would have two of the company's filings, and another none.
create or replace function fiscal_year_of(closing_date date) returns integer
language sql immutable parallel safe as $$
    select date_part('year', closing_date - 7)::integer;
$$;

create or replace function date_filing() returns trigger
language plpgsql set search_path from current as $$
begin
    new.fiscal_year := fiscal_year_of(new.closing_date);
    return new;
end $$;

create or replace trigger date_filing before insert or update of closing_date, fiscal_year on filings
for each row when (new.fiscal_year is distinct from fiscal_year_of(new.closing_date)) execute function date_filing();

create or replace function date_statement() returns trigger
language plpgsql set search_path from current as $$
begin
    select fiscal_year into new.filing_year from filings where filing_id = new.filing_id;
    if not found then
        raise foreign_key_violation using
            message = format('There is no filing %s. Insert it into filings first.', new.filing_id);
    end if;
    return new;
end $$;

create or replace trigger date_statement before insert on statements
for each row when (new.filing_year is null) execute function date_statement();

create or replace trigger date_moved_statement before update of filing_id on statements
for each row when (new.filing_id <> old.filing_id) execute function date_statement();

-- Ids are given year by year, so that a year's filings lie together on disk.
create temporary table fresh on commit drop as
select
    source_number,
    row_number,
    version,
    place,
    nextval((select pg_get_serial_sequence('filings', 'filing_id')::regclass)) as filing_id
from (
    select
        source_number,
        row_number,
        staged.ctid as place,
        coalesce(latest.version, 0)
        + row_number() over (partition by company_id, closing_date order by source_number, row_number) as version
    from staged_filings as staged
    left join (
        select
            company_id,
            closing_date,
            max(version) as version
        from filings
        where (company_id, closing_date) in (select
            company_id,
            closing_date
        from staged_filings)
        group by company_id, closing_date
    ) as latest using (company_id, closing_date)
    where
        not exists (
            select from known
            where known.source_number = staged.source_number and known.row_number = staged.row_number
        )
    order by date_part('year', closing_date), source_number, row_number
) as in_order;

-- Fetches each wide row by its place, in the order of the ids, which spares a hash table and a sort of them.
create temporary view fresh_filings as
select
    fresh.filing_id,
    fresh.version,
    staged.*
from fresh
cross join lateral (
    select * from staged_filings
    where ctid = fresh.place
    offset 0  -- noqa: AM09
) as staged;

insert into filings (
    filing_id, company_id, closing_date, version, start_date, filed_on, format, form_code, currency, source_unit,
    legal_form, legal_form_stated, is_correction, reference, load_id
)
select
    filing_id,
    company_id,
    closing_date,
    version,
    start_date,
    filed_on,
    format,
    form_code,
    coalesce(currency, 'EUR'),
    coalesce(source_unit, 1),
    legal_form,
    legal_form_stated,
    coalesce(is_correction, false),
    reference,
    current_setting('finhealth.load_id')::bigint
from fresh_filings;

insert into statements (filing_id, filing_year, is_complete, {{ items }})
select filing_id, date_part('year', closing_date), is_complete, {{ items }}
from fresh_filings
where has_amounts;

drop view fresh_filings;

insert into other_amounts (filing_id, amounts)
select
    filing_id,
    other_amounts
from fresh
inner join staged_filings using (source_number, row_number)
where other_amounts is not null;

insert into stored_rows
select
    source_number,
    row_number
from fresh;

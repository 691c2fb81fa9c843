-- A nested loop would open `known` once for each row, which is slow even when that table is empty.
set local enable_nestloop = off;

-- Ids are given year by year, so that a year's filings lie together on disk. The amounts stay out of the sort.
create temporary table fresh on commit drop as
with new_rows as not materialized (
    select
        *,
        ctid as place
    from staged_filings as staged
    where
        not exists (
            select from known
            where known.source_number = staged.source_number and known.row_number = staged.row_number
        )
),

numbered as (
    select
        source_number,
        row_number,
        coalesce(last_version, 0)
        + row_number() over (
            partition by company_id, closing_date
            order by date_source is distinct from 'other_filing', source_number, row_number
        ) as version
    from new_rows
    inner join shared_dates using (company_id, closing_date)
)

select
    *,
    nextval((select pg_get_serial_sequence('filings', 'filing_id')::regclass)) as filing_id
from (
    select
        fiscal_year_of(closing_date) as fiscal_year,
        source_number,
        row_number,
        place,
        has_amounts,
        other_amounts is not null as has_other_amounts,
        company_id,
        closing_date,
        version,
        start_date,
        filed_on,
        format,
        form_code,
        currency,
        source_unit,
        legal_form,
        legal_form_stated,
        is_correction,
        reference,
        date_source
    from new_rows
    left join numbered using (source_number, row_number)
    order by fiscal_year, source_number, row_number
) as in_order;

set local enable_nestloop to default;

insert into filings (
    filing_id, company_id, closing_date, fiscal_year, version, start_date, filed_on, format, form_code, currency,
    source_unit, legal_form, legal_form_stated, is_correction, reference, date_source, deposited_on, load_id
)
select
    filing_id,
    company_id,
    closing_date,
    fiscal_year,
    coalesce(version, 1),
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
    date_source,
    case when reference is not null then filed_on end as deposited_on,
    (select current_setting('finhealth.load_id')::bigint)
from fresh;

-- Fetches each wide row by its place, in the order of the ids, which spares a hash table and a sort of them.
insert into statements (filing_id, filing_year, is_complete, {{ items }})
select filing_id, fiscal_year, is_complete, {{ items }}
from fresh
cross join
    lateral (
        select is_complete, {{ items }}
        from staged_filings
        where ctid = fresh.place
        offset 0  -- noqa: AM09
    ) as staged
where has_amounts;

insert into other_amounts (filing_id, amounts)
select
    filing_id,
    (
        select other_amounts from staged_filings
        where ctid = fresh.place
    ) as amounts
from fresh
where has_other_amounts;

-- Decides which staged filings are new. A row that equals a stored filing, or an earlier row, is not.
-- Nor is a row without amounts for a date that has a filing: it only brings a label or extra columns.

-- The dates with several staged rows, or with a stored filing. Any other row is simply new, as most are in a large
-- load, so all that compares versions starts from this table.
create temporary table shared_dates on commit drop as
select
    company_id,
    closing_date,
    bool_or(version is null) as is_repeated,
    max(version) as last_version
from (
    select
        company_id,
        closing_date,
        null as version
    from staged_filings
    group by company_id, closing_date
    having count(*) > 1
    union all
    select
        company_id,
        closing_date,
        version
    from filings
    where (company_id, closing_date) in (select
        company_id,
        closing_date
    from staged_filings)
) as shared
group by company_id, closing_date;

analyze shared_dates;

-- A table, so that PostgreSQL knows its size. It may take this join for one row, and choose nested loops.
create temporary table incoming as
select
    source_number,
    row_number,
    company_id,
    closing_date,
    has_amounts,
    coalesce(is_correction, false) as is_correction,
    reference,
    other_amounts,
    row(start_date, format, form_code, coalesce(currency, 'EUR'), legal_form, is_complete)::text as details,
    array[{{ items }}] as amounts,
    is_repeated
from staged_filings
inner join shared_dates using (company_id, closing_date);

analyze incoming;

create temporary table repeated on commit drop as
select * from incoming
where is_repeated;

create temporary table known on commit drop as
select
    source_number,
    row_number,
    null::bigint as same_filing_id
from (
    select
        *,
        row_number() over (
            partition by company_id, closing_date, is_correction, reference, details, amounts, other_amounts
            order by source_number, row_number
        ) as copy_number,
        bool_or(has_amounts) over (partition by company_id, closing_date) as has_sibling_with_amounts
    from repeated
) as numbered
where copy_number > 1 or (has_sibling_with_amounts and not has_amounts and not is_correction)
union
select
    incoming.source_number,
    incoming.row_number,
    case when incoming.has_amounts or incoming.is_correction then stored.filing_id end as same_filing_id
from incoming
inner join (
    select
        filings.filing_id,
        filings.company_id,
        filings.closing_date,
        filings.is_correction,
        filings.reference,
        other_amounts.amounts as other_amounts,
        row(start_date, format, form_code, currency, legal_form, coalesce(is_complete, false))::text
            as details,
        array[{{ items }}] as amounts
    from filings
    left join statements using (filing_id)
    left join other_amounts using (filing_id)
) as stored using (company_id, closing_date)
where
    (not incoming.has_amounts and not incoming.is_correction)
    or (incoming.is_correction, incoming.reference, incoming.details, incoming.amounts, incoming.other_amounts)
    is not distinct from (stored.is_correction, stored.reference, stored.details, stored.amounts, stored.other_amounts);

analyze known;

drop table incoming;

-- A company's rows for one month in one file, such as those of several banks, add up.
with totals as (
    select distinct on (company_id, month)
        company_id,
        month,
        source_number,
        min(row_number) as row_number,
        sum(overdue_amount::numeric) as overdue_amount
    from staged_overdue
    group by company_id, month, source_number
    order by company_id asc, month asc, source_number desc
),

changed as (
    insert into overdue_credit as stored (company_id, month, overdue_amount)
    select
        company_id,
        month,
        overdue_amount
    from totals
    on conflict (company_id, month) do update
        set overdue_amount = excluded.overdue_amount
        where stored.overdue_amount <> excluded.overdue_amount
    returning company_id, month
)

insert into stored_rows
select
    source_number,
    row_number
from totals inner join changed using (company_id, month);

with latest as (
    select distinct on (fiscal_year)
        fiscal_year as year,
        output_gap,
        source_number,
        row_number
    from staged_output_gaps
    order by fiscal_year asc, source_number desc, row_number desc
),

changed as (
    insert into output_gaps as stored (year, output_gap)
    select
        year,
        output_gap
    from latest
    on conflict (year) do update
        set output_gap = excluded.output_gap
        where stored.output_gap <> excluded.output_gap
    returning year
)

insert into stored_rows
select
    source_number,
    row_number
from latest inner join changed using (year);

-- The last value that was loaded counts.
with merged as (
    select
        company_id,
        closing_date,
        first_known(failed) as failed,
        first_members(extras) as extras,
        first_known(source_number) as source_number,
        first_known(row_number) as row_number
    from (
        select company_id, closing_date, failed, extras, source_number, row_number
        from staged_filings
        where failed is not null or extras is not null
        order by company_id asc, closing_date asc, is_correction is true desc, source_number desc, row_number desc
    ) as latest_first
    group by company_id, closing_date
),

changed as (
    insert into filing_extras as stored (company_id, closing_date, failed, extras)
    select company_id, closing_date, failed, extras from merged
    on conflict (company_id, closing_date) do update
        set
            failed = coalesce(excluded.failed, stored.failed),
            extras = coalesce(stored.extras || excluded.extras, stored.extras, excluded.extras)
        where
        coalesce(excluded.failed, stored.failed) is distinct from stored.failed
        or not coalesce(stored.extras, '{}') @> excluded.extras
    returning company_id, closing_date
)

insert into stored_rows
select source_number, row_number from merged inner join changed using (company_id, closing_date);

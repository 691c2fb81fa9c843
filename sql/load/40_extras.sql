-- The last value that was loaded counts.
with merged as (
    select
        company_id,
        closing_date,
        first_known(failed) as failed,
        first_known(auditor_remark) as auditor_remark,
        first_known(group_loans) as group_loans,
        first_known(market_value_of_equity) as market_value_of_equity,
        first_members(extras) as extras,
        first_known(source_number) as source_number,
        first_known(row_number) as row_number
    from (
        select
            company_id,
            closing_date,
            failed,
            auditor_remark,
            group_loans,
            market_value_of_equity,
            extras,
            source_number,
            row_number
        from staged_filings
        where num_nonnulls(failed, auditor_remark, group_loans, market_value_of_equity, extras) > 0
        order by company_id asc, closing_date asc, is_correction is true desc, source_number desc, row_number desc
    ) as latest_first
    group by company_id, closing_date
),

changed as (
    insert into filing_extras (
        company_id, closing_date, failed, auditor_remark, group_loans, market_value_of_equity, extras
    )
    select
        company_id,
        closing_date,
        coalesce(merged.failed, stored.failed),
        coalesce(merged.auditor_remark, stored.auditor_remark),
        coalesce(merged.group_loans, stored.group_loans),
        coalesce(merged.market_value_of_equity, stored.market_value_of_equity),
        coalesce(stored.extras || merged.extras, stored.extras, merged.extras)
    from merged
    left join filing_extras as stored using (company_id, closing_date)
    on conflict (company_id, closing_date) do update
        set
            (failed, auditor_remark, group_loans, market_value_of_equity, extras) = (
                excluded.failed, excluded.auditor_remark, excluded.group_loans, excluded.market_value_of_equity,
                excluded.extras
            )
        where filing_extras is distinct from excluded
    returning company_id, closing_date
)

insert into stored_rows
select
    source_number,
    row_number
from merged inner join changed using (company_id, closing_date);

-- The date of the deposit is not in the bank's export, so it too may come from another table.
-- The current filing takes the earliest of any version, since that is when the accounts were first published.
with given as (
    select
        source_number,
        row_number,
        company_id,
        closing_date,
        filed_on
    from staged_filings
    inner join shared_dates using (company_id, closing_date)
    where filed_on is not null
    union all
    select
        null as source_number,
        null as row_number,
        company_id,
        closing_date,
        filed_on
    from filings
    where
        filed_on is not null
        and (company_id, closing_date) in (
            select
                company_id,
                closing_date
            from filings as added
            inner join shared_dates using (company_id, closing_date)
            where load_id = current_setting('finhealth.load_id')::bigint and version > 1
        )
),

earliest as (
    select distinct on (company_id, closing_date) * from given
    order by company_id asc, closing_date asc, filed_on asc, source_number asc nulls first, row_number asc
),

dated as (
    update filings set filed_on = earliest.filed_on
    from earliest
    where
        (filings.company_id, filings.closing_date) = (earliest.company_id, earliest.closing_date)
        and filings.is_current and coalesce(earliest.filed_on < filings.filed_on, true)
    returning earliest.source_number, earliest.row_number
)

insert into stored_rows
select
    source_number,
    row_number
from dated
where source_number is not null;

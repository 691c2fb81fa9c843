-- The load's rows that are one of several versions of a filing: those that the views pass over, and those that
-- take the place of a version from an earlier load.
with contested as (
    select
        staged.source_number,
        staged.row_number,
        company_id,
        closing_date,
        shown.filing_id as shown_id,
        shown.load_id as shown_load,
        case
            when shown.is_correction and staged.is_correction is not true then 'a correction'
            when staged.date_source = 'other_filing' and shown.date_source is null then 'the one with that date'
            when shown.reference <> staged.reference then 'a later deposit'
        end as shown_is,
        (
            (staged.format, coalesce(staged.currency, 'EUR'), staged.legal_form, staged.amounts)
            is distinct from (shown.format, shown.currency, shown.legal_form, shown.amounts)
        ) as differs
    from (
        select
            *,
            array[{{ items }}] as amounts
        from staged_filings
        where
            (has_amounts or is_correction)
            and (company_id, closing_date) in (
                select
                    company_id,
                    closing_date
                from filings
                inner join shared_dates using (company_id, closing_date)
                where not is_current
            )
    ) as staged
    inner join (
        select
            filings.*,
            array[{{ items }}] as amounts
        from filings
        left join statements using (filing_id)
        where is_current
    ) as shown using (company_id, closing_date)
)

select
    contested.source_number,
    contested.row_number,
    contested.company_id,
    contested.closing_date,
    differs as is_passed_over,
    shown_is,
    shown_load,
    fresh.source_number as shown_source
from contested
left join fresh on contested.shown_id = fresh.filing_id
where
    differs
    or (
        (contested.source_number, contested.row_number) = (fresh.source_number, fresh.row_number)
        and exists (
            select from filings as earlier
            inner join statements using (filing_id)
            where
                (earlier.company_id, earlier.closing_date) = (contested.company_id, contested.closing_date)
                and earlier.load_id is distinct from shown_load
        )
    )
order by contested.source_number, contested.row_number

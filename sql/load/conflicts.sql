-- Rows of one file that give different values for the same filing or company, with nothing to say which counts.
with rivals as (
    select
        source_number,
        row_number,
        company_id,
        closing_date,
        min(row_number) over same_filing as first_row,
        first_value(content) over same_filing <> content as differs
    from (
        select
            source_number,
            row_number,
            company_id,
            closing_date,
            row(coalesce(is_correction, false), reference, nullif(date_source, 'year'))::text as deposit,
            (to_jsonb(staged_filings) - 'row_number' - 'written_id' - 'date_source')::text as content
        from staged_filings
        where (source_number, row_number) in (select
            source_number,
            row_number
        from repeated)
        union all
        select
            source_number,
            row_number,
            company_id,
            null as closing_date,
            '' as deposit,
            (to_jsonb(company) - 'row_number' - 'written_id')::text
        from staged_companies as company
        inner join (
            select
                source_number,
                company_id
            from staged_companies
            group by source_number, company_id
            having count(*) > 1
        ) as twice using (source_number, company_id)
    ) as contested
    window same_filing as (partition by source_number, company_id, closing_date, deposit order by row_number)
)

select
    source_number,
    row_number,
    company_id,
    closing_date,
    first_row
from rivals
where differs
order by source_number, row_number

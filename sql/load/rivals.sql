-- What two tables of one load both give, with no date to say which counts. Filings are in versions.sql.
with given as (
    select
        source_number,
        'company ' || company_id as subject,
        detail.key as what,
        detail.value::text
    from staged_companies as company
    cross join
        lateral jsonb_each(jsonb_strip_nulls(
            coalesce(extras, '{}') || jsonb_build_object(
                'name',
                name,
                'founded_on',
                founded_on,
                'legal_form',
                legal_form,
                'nace',
                nace,
                'postal_code',
                postal_code
            )
        )) as detail
    where (select count(distinct source_number) > 1 from staged_companies)
    union all
    select
        source_number,
        concat('company ', company_id, ' at ', closing_date),
        detail.key,
        detail.value::text
    from staged_filings
    cross join
        lateral jsonb_each(jsonb_strip_nulls(
            coalesce(extras, '{}') || jsonb_build_object(
                'failed', failed, 'auditor_remark', auditor_remark, 'group_loans', group_loans,
                'market_value_of_equity', market_value_of_equity
            )
        )) as detail
    where (source_number, row_number) in (select
        source_number,
        row_number
    from repeated)
    union all
    select
        source_number,
        fiscal_year::text,
        'output_gap' as what,
        output_gap::text
    from staged_output_gaps
)

select
    first_source,
    last_source,
    what,
    count(*) as cases,
    min(subject) as example
from (
    select
        subject,
        what,
        min(source_number) as first_source,
        max(source_number) as last_source
    from given
    group by subject, what
    having count(distinct value) > 1
    union all
    -- Rows of one file add up, and those of two do not, so even equal amounts are worth a word.
    select
        'company ' || company_id,
        'exposure' as what,
        min(source_number),
        max(source_number)
    from staged_exposures
    group by company_id, coalesce(portfolio, 'default')
    having count(distinct source_number) > 1
    union all
    select
        concat('company ', company_id, ' in ', to_char(month, 'YYYY-MM')),
        'overdue_amount' as what,
        min(source_number),
        max(source_number)
    from staged_overdue
    group by company_id, month
    having count(distinct source_number) > 1
) as contested
group by first_source, last_source, what
order by first_source, last_source, what

select
    filings.filing_id,
    filings.company_id,
    filings.fiscal_year,
    filings.closing_date,
    lines.rubric,
    lines.item,
    lines.amount
from {{ ref('finhealth', 'stg_filings') }} as filings
cross join lateral (
    select
        rubrics.rubric,
        rubrics.item,
        cast(typed.value as double precision) as amount
    from {{ table('statements') }} as statements
    cross join lateral jsonb_each(jsonb_strip_nulls(to_jsonb(statements))) as typed
    inner join {{ ref('finhealth', 'int_rubrics') }} as rubrics on typed.key = rubrics.item
    where statements.filing_id = filings.filing_id
    union all
    select
        untyped.key as rubric,
        null as item,
        cast(untyped.value as double precision) as amount
    from {{ table('other_amounts') }} as others
    cross join lateral jsonb_each(others.amounts) as untyped
    where others.filing_id = filings.filing_id
    union all
    select
        null as rubric,
        given.item,
        given.amount
    from {{ table('filing_extras') }} as own
    cross join
        lateral (
            values ('group_loans', own.group_loans), ('market_value_of_equity', own.market_value_of_equity)
        ) as given (item, amount)
    where own.company_id = filings.company_id and own.closing_date = filings.closing_date and given.amount is not null
) as lines

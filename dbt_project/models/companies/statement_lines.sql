-- Every stored amount of a filing as a row, from the three tables that hold amounts.
{% set each_item, declared = [], declared_items() %}
{% for item in statement_items() %}
    {% set rubric = declared[item].get('rubric') %}
    {% do each_item.append([text(rubric) if rubric else null_of('text'), text(item), 'statements.' ~ item]) %}
{% endfor %}
with items as (
    select
        filings.filing_id,
        filings.company_id,
        filings.fiscal_year,
        filings.closing_date,
        lines.rubric,
        lines.item,
        lines.amount
    from {{ ref('finhealth', 'stg_filings') }} as filings
    inner join {{ table('statements') }} as statements on {{ same_filing('filings') }}
    {{ unpivot_rows('lines', ['rubric', 'item', 'amount'], each_item) }}
    where lines.amount is not null
),

other_rubrics as (
    select
        filings.filing_id,
        filings.company_id,
        filings.fiscal_year,
        filings.closing_date,
        lines.key as rubric,
        {{ null_of('text') }} as item,
        cast(lines.value as {{ double() }}) as amount
    from {{ ref('finhealth', 'stg_filings') }} as filings
    inner join {{ table('other_amounts') }} as other on filings.filing_id = other.filing_id
    {{ json_rows('lines', 'other.amounts') }}
),

supplements as (
    select
        filings.filing_id,
        filings.company_id,
        filings.fiscal_year,
        filings.closing_date,
        {{ null_of('text') }} as rubric,
        lines.item,
        lines.amount
    from {{ ref('finhealth', 'stg_filings') }} as filings
    inner join {{ table('filing_extras') }} as given
        on filings.company_id = given.company_id and filings.closing_date = given.closing_date
    {{ unpivot_rows('lines', ['item', 'amount'], [
        ["'group_loans'", 'given.group_loans'],
        ["'market_value_of_equity'", 'given.market_value_of_equity'],
    ]) }}
    where lines.amount is not null
)

select * from items
union all
select * from other_rubrics
union all
select * from supplements

-- The rows that give another rate or limit than an earlier row of their file, with nothing to say which counts.
with given as (
    select
        'rates' as kind,
        source_number,
        row_number,
        concat('the rate of ', currency, ' on ', rate_date) as subject,
        null as portfolio,
        per_euro as value
    from staged_rates
    union all
    select
        'matrix' as kind,
        source_number,
        row_number,
        'the rate for ' || bucket as subject,
        null as portfolio,
        rate
    from staged_matrix
    union all
    select
        'exposures' as kind,
        source_number,
        row_number,
        'the limit of ' || coalesce(customer_id, company_id, name) as subject,
        portfolio,
        credit_limit
    from staged_exposures
    where credit_limit is not null
),

compared as (
    select
        *,
        first_value(row_number) over same_subject as first_row,
        first_value(value) over same_subject as first_value
    from given
    window same_subject as (partition by source_number, subject, portfolio order by row_number)
)

select distinct
    kind,
    source_number,
    row_number,
    subject,
    first_row
from compared
where value <> first_value
order by source_number, row_number

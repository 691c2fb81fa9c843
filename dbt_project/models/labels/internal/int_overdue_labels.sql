-- The labels of Soares (2006), section 3. A company defaults in a year in which credit is overdue for three
-- months running, by more than 500 euros on average. Accounts are labelled by the year after theirs.
-- The table is taken to cover every company, from its first year to its last that has ended (ours).
-- A company with no financial debt in that year can't default, and gets no 0.
with spells as (
    select
        company_id,
        {{ year_of('month') }} as year,
        avg(overdue_amount) over three_months > 500
        and lag(month, 2) over three_months = {{ add_months('month', -2) }} as is_default
    from {{ table('overdue_credit') }} as overdue
    where overdue_amount > 0
    window three_months as (
        partition by company_id, {{ year_of('month') }} order by month rows 2 preceding
    )
),

defaults as (
    select
        company_id,
        {{ sorted_array('year') }} as years
    from spells
    where is_default
    group by company_id
),

covered as (
    select
        {{ year_of('min(month)') }} as first_year,
        least({{ year_of('max(month)') }}, {{ year_of('max(as_of) + 1') }} - 1) as last_year
    from {{ table('overdue_credit') }} as overdue
    cross join {{ ref('finhealth', 'int_label_settings') }}
),

company_years as (
    select
        company_id,
        fiscal_year,
        lead(fiscal_year) over by_year = fiscal_year + 1 and lead(max(financial_debt)) over by_year <= 0 as repaid_all
    from {{ ref('finhealth', 'int_amounts') }}
    where exists (select 1 from {{ table('overdue_credit') }} as overdue)
    group by company_id, fiscal_year
    window by_year as (partition by company_id order by fiscal_year)
),

judged as (
    select
        company_id,
        fiscal_year,
        {{ is_element('fiscal_year + 1', 'years') }} as defaults_next_year,
        {{ is_element('fiscal_year', 'years') }} as defaults_this_year,
        years is null as never_defaults,
        fiscal_year >= first_year as is_covered,
        repaid_all is not true as can_default
    from company_years
    left join defaults using (company_id)
    inner join covered on fiscal_year + 1 between first_year and last_year
)

select
    company_id,
    fiscal_year,
    max(case when defaults_next_year then 1 when can_default then 0 end) as failed_occurrence,
    max(case
        when is_covered and defaults_next_year and not defaults_this_year then 1
        when is_covered and never_defaults and can_default then 0
    end) as failed_entry
from judged
group by company_id, fiscal_year

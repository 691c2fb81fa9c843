-- Failure as Vivet (2011), section I.2, defines it, and the last-account label of Danmarks Nationalbank (2004).
-- A filing has no label until its horizon has run out, even if the company has failed already: early
-- failures would be known while the survivors of the same year are not, which would bias a fit.
-- Nor has one that closes after the company's bankruptcy, or any filing while no failure is loaded (ours).
-- Nor has a filing of a company that has failed or ended on an unknown date (ours).
-- The steps are subqueries: behind a WITH, PostgreSQL would pass no join's keys on to the indexes.
{% set failed_on = first_after('filings.closing_date', 'outcomes.failure_dates') %}
{% set days_to_failure = days_between('filings.closing_date', failed_on) %}
{% set next_closing = first_after('filings.closing_date', 'closings.closing_dates') %}
select
    model,
    label,
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    coalesce(given, case when is_observed then in_horizon end) as failed,
    case when is_observed then in_horizon end as failed_within_horizon,
    case when is_observed then cast(is_last_account as integer) end as failed_after_last_account,
    given as failed_as_given,
    failed_on,
    days_to_failure,
    case when days_to_failure <= 3650 then {{ quotient('(days_to_failure + 364)', 365) }} end as years_to_failure,
    horizon_days,
    as_of,
    failed_occurrence,
    failed_entry
from (
    select
        definitions.model,
        definitions.label,
        filings.filing_id,
        filings.company_id,
        filings.fiscal_year,
        filings.closing_date,
        definitions.horizon_days,
        definitions.as_of,
        {{ failed_on }} as failed_on,
        {{ days_to_failure }} as days_to_failure,
        cast(({{ days_to_failure }} <= definitions.horizon_days) is true as integer) as in_horizon,
        coalesce({{ next_closing }} >= {{ failed_on }}, {{ failed_on }} is not null) as is_last_account,
        overdue.failed_occurrence,
        overdue.failed_entry,
        cast(own.failed as integer) as given,
        {{ days_between('filings.closing_date', 'definitions.as_of') }} >= definitions.horizon_days
        and (outcomes.ended_on <= filings.closing_date) is not true
        and undated.company_id is null
        and definitions.has_failures as is_observed
    from {{ ref('finhealth', 'stg_filings') }} as filings
    cross join {{ ref('finhealth', 'int_label_definitions') }} as definitions
    left join {{ ref('finhealth', 'int_undated_ends') }} as undated
        on definitions.model = undated.model and filings.company_id = undated.company_id
    left join {{ table('filing_extras') }} as own
        on filings.company_id = own.company_id and filings.closing_date = own.closing_date
    left join {{ ref('finhealth', 'int_outcomes') }} as outcomes
        on definitions.model = outcomes.model and filings.company_id = outcomes.company_id
    -- PostgreSQL drops this join unless the last-account label is read.
    left join (
        select
            company_id,
            {{ sorted_array('closing_date') }} as closing_dates
        from {{ ref('finhealth', 'stg_filings') }}
        where company_id in (select events.company_id from {{ ref('finhealth', 'company_events') }} as events)
        group by company_id
    ) as closings on filings.company_id = closings.company_id
    -- Without the + 0, a filter on the year keeps PostgreSQL from dropping this join when its labels are not read.
    left join {{ ref('finhealth', 'int_overdue_labels') }} as overdue
        on filings.company_id = overdue.company_id and filings.fiscal_year + 0 = overdue.fiscal_year
) as observed

-- The labels under the settings. int_labels has the rules.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    failed,
    failed_within_horizon,
    failed_after_last_account,
    failed_as_given,
    failed_on,
    days_to_failure,
    years_to_failure,
    horizon_days,
    as_of,
    failed_occurrence,
    failed_entry
from {{ ref('finhealth', 'int_labels') }}
where model = ''

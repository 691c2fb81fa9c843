-- The scores of these filings are provisional at best. The usual causes are a column that is mapped to the wrong item,
-- and 0 for an unknown amount.
-- It only warns: a failed test on a user's table would make dbt skip their models too.
{{ config(enabled=is_package(), severity='warn') }}
select
    company_id,
    closing_date,
    contradictions
from {{ ref('finhealth', 'int_amounts') }}
where contradictions is not null

-- The ids of tables other than filings that may be a VAT number, a SIRET or another spelling of a national number.
select distinct
    company_id,
    country
from (  -- noqa: disable=LT09
    select company_id, country from staged_exposures
    union all
    select company_id, country from staged_events
    union all
    select company_id, country from staged_overdue
    union all
    select company_id, country from staged_activities
    union all
    select company_id, country from staged_companies
    union all
    select parent_id, null from staged_companies
) as given  -- noqa: enable=LT09
where length(company_id) > 7 and not is_enterprise_number(company_id) and company_id ~ '([0-9][^0-9]*){8}'

insert into claims
select distinct on (company_id) company_id, country, source_number, row_number, null, company_id
from (
    select company_id, country, source_number, row_number from staged_companies
    union all
    select company_id, country, source_number, row_number from staged_filings
    union all
    select company_id, country, source_number, row_number from staged_events
    union all
    select company_id, country, source_number, row_number from staged_activities
    union all
    select company_id, country, source_number, row_number from staged_overdue
    union all
    select company_id, country, source_number, row_number from staged_exposures
) as named
where country is not null
order by company_id, source_number, row_number;

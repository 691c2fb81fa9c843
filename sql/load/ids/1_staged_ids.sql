-- The scripts of this folder find each row's company. They run only where a load or the database has countries.

-- is_belgian says that a row with an enterprise number and no country is surely about a Belgian company.
create temporary view staged_ids as
select
    source_number,
    row_number,
    company_id,
    written_id,
    country,
    (is_complete or form_code is not null or written_id ilike 'BE%') is true as is_belgian,
    true as is_filing
from staged_filings
union all
select
    *,
    (written_id ilike 'BE%') is true as is_belgian,
    false as is_filing
from (  -- noqa: disable=LT09
    select source_number, row_number, company_id, written_id, country from staged_companies
    union all
    select source_number, row_number, company_id, written_id, country from staged_events
    union all
    select source_number, row_number, company_id, written_id, country from staged_activities
    union all
    select source_number, row_number, company_id, written_id, country from staged_overdue
    union all
    select source_number, row_number, company_id, written_id, country from staged_exposures
) as other_tables  -- noqa: enable=LT09
union all
select
    source_number,
    row_number,
    company_id,
    null as written_id,
    null as country,
    true as is_belgian,
    false as is_filing
from staged_register;

-- Companies that tables have named, but that have no country, no filing and no entry in the register.
-- A Belgian enterprise number is among them only while nothing describes it.
create temporary view bare_companies as
select company_id
from companies
where
    country is null and listed_on is null
    and (described_on is null or not is_enterprise_number(company_id))
    and not exists (
        select from filings
        where filings.company_id = companies.company_id
    );

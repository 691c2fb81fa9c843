-- The current filings of companies, by the id of their official filings. $1 is those ids, and $2 their countries.
-- A company may be stored under the user's own spelling of its number.
select
    asked.official_id,
    array_agg(filings.filing_id) as filing_ids
from unnest($1::text[], $2::text[]) as asked (official_id, country)
inner join filings
    on filings.company_id = coalesce(
        (
            select first_known(companies.company_id order by companies.company_id) from companies
            where
                national_number(companies.company_id, companies.country)
                = national_number(asked.official_id, asked.country)
                and companies.country = asked.country
        ),
        asked.official_id
    )
where filings.is_current
group by asked.official_id

-- Gives a row that names its company by a VAT number or the like the id of that company's official filings.
analyze official_numbers;

alter table official_numbers add column is_known boolean;

update official_numbers as official
set
    is_known = company_id in (select company_id from companies)
    or company_id in (select company_id from staged_filings)
    or exists (
        select from companies
        where
            national_number(companies.company_id, companies.country)
            = national_number(official.company_id, official.country)
            and companies.country = official.country
    );

-- A user may keep accounts under the id as it is written. Digits alone are a SIRET only if that company is known.
delete from official_numbers
where
    given_id in (select company_id from staged_filings)
    or exists (
        select from filings
        where filings.company_id = given_id
    )
    or (not is_known and given_id in (select company_id from companies))
    or (not is_known and given_id !~ '[A-Za-z]' and given_country is null);

-- A debtor gets that id even before its accounts come, so that they find it.
update official_numbers set is_known = true
where company_id in (
    select official.company_id
    from official_numbers as official inner join staged_exposures as staged on official.given_id = staged.company_id
);

-- What an earlier load stored under the id as it is written counts once.
delete from exposures as stored
using staged_exposures as staged inner join official_numbers as official on staged.company_id = official.given_id
where
    (stored.company_id, stored.portfolio) = (official.given_id, coalesce(staged.portfolio, 'default'))
    and staged.country is not distinct from official.given_country;

do $$
declare
    kind text;
begin
    foreach kind in array '{companies, events, activities, overdue, exposures}'::text[] loop
        execute format(
            'update %I as staged set (company_id, country, written_id) = (official.company_id, official.country, null)
            from official_numbers as official
            where is_known and staged.company_id = given_id and staged.country is not distinct from given_country',
            'staged_' || kind
        );
    end loop;
end $$;

update staged_companies set parent_id = official.company_id
from official_numbers as official
where is_known and parent_id = given_id and given_country is null;

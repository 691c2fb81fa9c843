-- A parent's id may be spelt otherwise than its company's. It is that of the only company that has its number.
with known as (
    select
        company_id,
        country
    from companies
    where country is not null
    union
    select
        company_id,
        country
    from staged_companies
    where country is not null
),

found as (
    select
        parent_id,
        min(company_id) as company_id
    from (select distinct parent_id from staged_companies) as given
    inner join known on number_digest(parent_id) = number_digest(company_id)
    where
        is_long_number(parent_id) and national_number(parent_id, country) = national_number(company_id, country)
        and parent_id not in (select company_id from staged_companies)
        and not exists (
            select from companies
            where companies.company_id = parent_id
        )
    group by parent_id
    having count(*) = 1
)

update staged_companies as staged set parent_id = found.company_id
from found
where staged.parent_id = found.parent_id;

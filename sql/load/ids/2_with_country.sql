-- Finds the company of each id that comes with a country.

-- 1. A company of that country that has this id, was given under it before, or has the same national number.
insert into claims (given_id, country, source_number, row_number, number, company_id)
select
    given.*,
    coalesce(
        (
            select company_id from companies
            where company_id = given.given_id and country = given.country
        ),
        (
            select first_known(company_id order by company_id) from stated_countries
            where given_id = given.given_id and given_id <> company_id and country = given.country
        ),
        (
            select first_known(company_id order by company_id) from companies
            where national_number(company_id, country) = given.number and country = given.country
        ),
        -- ZZ is the country of a filer who has an LEI and does not say where it is.
        (
            select company_id from companies
            where company_id = given.given_id and 'ZZ' in (country, given.country) and country is not null
        )
    ) as company_id
from (
    select distinct on (company_id, country)
        company_id as given_id,
        country,
        source_number,
        row_number,
        national_number(company_id, country) as number
    from staged_ids
    where country is not null
    order by company_id, country, source_number, row_number
) as given;

update claims set had_country = true
where company_id is not null;

analyze claims;

-- 2. The id as it is given, if it is free or its company has no country yet. With no country, nine digits that are
-- also a Belgian enterprise number were stored as ten, so that id is tried too.
create temporary table candidates on commit drop as
select
    claims.country,
    claims.source_number,
    claims.row_number,
    candidate,
    coalesce(number, ':' || given_id) as national_key,
    holder.company_id is not null as is_stored
from claims
cross join
    lateral (
        values
        (given_id),
        (case when given_id ~ '^[0-9]' and is_enterprise_number('0' || number) then '0' || number end)
    ) as spellings (candidate)
left join companies as holder on spellings.candidate = holder.company_id
where
    claims.company_id is null
    and case
        when holder.company_id is null then candidate = given_id
        when holder.country is not null then false
        when claims.country = 'BE' or not is_enterprise_number(candidate) then true
        -- An enterprise number stays Belgian, unless only events or exposures have named it.
        else
            coalesce(holder.described_on, holder.listed_on) is null
            and not exists (
                select from filings
                where filings.company_id = holder.company_id
            )
    end;

analyze candidates;

-- The companies with no country that have a new company's national number, in another spelling.
create temporary table lookalikes on commit drop as
with pairs as materialized (
    select
        claims.given_id,
        claims.country,
        claims.number,
        holder.company_id as other_id
    from claims
    inner join companies as holder on number_digest(claims.number) = number_digest(holder.company_id)
    where
        claims.company_id is null and holder.company_id <> claims.given_id
        and holder.country is null and holder.listed_on is null
)

select
    pairs.*,
    bare.company_id is not null as is_bare
from pairs
left join bare_companies as bare on pairs.other_id = bare.company_id
where national_number(other_id, country) = number;

analyze lookalikes;

-- Such a company is this one, if it has no filings and no other country has the number.
-- The planner expects one row here, and would then read each of the other tables again for every row.
set local enable_nestloop = off;

insert into candidates
select
    claims.country,
    claims.source_number,
    claims.row_number,
    lookalikes.other_id,
    claims.number,
    true as is_stored
from claims
inner join lookalikes using (given_id, country)
where
    is_bare and is_long_number(lookalikes.other_id)
    and not exists (
        select from companies
        where company_id = claims.given_id
    )
    and not exists (
        select from staged_ids as staged
        where staged.company_id = lookalikes.other_id and staged.country is null and (is_filing or is_belgian)
    )
    and not exists (
        select from claims as rival
        where rival.number = claims.number and rival.country <> claims.country
    )
    and not exists (
        select from companies as rival
        where national_number(rival.company_id, rival.country) = claims.number and rival.country is not null
    );

set local enable_nestloop to default;

-- An enterprise number also stays Belgian if this load has its accounts in another file, or shows it to be Belgian.
delete from candidates
using staged_ids as staged
where
    candidates.country <> 'BE' and is_enterprise_number(candidate)
    and staged.company_id = candidate and staged.country is null
    and (is_belgian or (is_filing and staged.source_number <> candidates.source_number));

-- Of two countries that want one id, Belgium gets it, then the country whose code it starts with, then the first.
with winners as (
    select distinct on (candidate) * from candidates
    order by candidate asc, country = 'BE' desc, starts_with(candidate, country) desc, source_number asc, row_number asc
),

-- Of two spellings of one number, the user's own is kept before that of an official filing.
chosen as (
    select distinct on (country, national_key) * from winners
    order by country asc, national_key asc, is_stored desc, starts_with(candidate, country) asc, candidate asc
)

update claims set company_id = candidate
from chosen
where
    company_id is null
    and (claims.country, coalesce(number, ':' || given_id)) = (chosen.country, chosen.national_key);

-- 3. The id with the country's code in front. Should that be taken too, hyphens follow the code.
create temporary table prefixed on commit drop as
select
    country,
    national_key,
    hyphens,
    country || repeat('-', hyphens) || given_id as candidate,
    -- The National Bank's filings give that company the same id.
    country = 'BE' and hyphens = 0 and is_enterprise_number(given_id) as is_its_own
from (
    select
        country,
        coalesce(number, ':' || given_id) as national_key,
        min(given_id) as given_id
    from claims
    where company_id is null
    group by 1, 2
) as unplaced
cross join generate_series(0, 3) as hyphens;

analyze prefixed;

delete from prefixed
using companies
where company_id = candidate and not (is_its_own and companies.country is null);

delete from prefixed
using staged_ids
where company_id = candidate and not is_its_own;

with chosen as (
    select distinct on (country, national_key) * from prefixed
    order by country, national_key, hyphens
)

update claims set company_id = candidate, remark = 'prefixed'
from chosen
where
    company_id is null
    and (claims.country, coalesce(number, ':' || given_id)) = (chosen.country, chosen.national_key);

analyze claims;

-- What else the user should hear of. Each concerns a stored company with no country.
update claims
set
    remark = case when claims.company_id = lookalikes.other_id then 'adopted' else 'namesake' end,
    other_id = lookalikes.other_id
from lookalikes
where
    (claims.given_id, claims.country) = (lookalikes.given_id, lookalikes.country) and remark is null
    and (is_bare or not is_enterprise_number(lookalikes.other_id));

update claims
set
    remark = case when holder.company_id = claims.company_id then 'gained' else 'namesake' end,
    other_id = holder.company_id
from companies as holder
where
    holder.company_id = claims.given_id and holder.country is null and remark is null
    and (
        holder.company_id <> claims.company_id
        or (
            claims.country <> 'BE' and exists (
                select from filings
                where filings.company_id = claims.given_id
            )
        )
    );

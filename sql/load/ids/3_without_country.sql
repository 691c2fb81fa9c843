-- Finds the company of each id that comes with no country, where that id or number is also known from abroad.
-- Any other id names the company that has it.
create temporary view foreign_ids as
select
    company_id as given_id,
    company_id
from companies
where country <> 'BE'
union all
select
    given_id,
    company_id
from stated_countries
where given_id <> company_id
union all
select
    given_id,
    company_id
from claims;

create temporary table unstated on commit drop as
with meanings as (
    select
        staged.*,
        foreign_ids.company_id as meant_id
    from staged_ids as staged
    inner join foreign_ids on staged.company_id = foreign_ids.given_id
    where country is null
    union all
    select
        staged.*,
        foreign_ids.company_id as meant_id
    from staged_ids as staged
    inner join foreign_ids on staged.written_id = foreign_ids.given_id
    where country is null and not is_belgian
)

select
    company_id as given_id,
    coalesce(written_id, company_id) as written_id,
    is_belgian,
    (min(array[source_number, row_number]))[1] as source_number,
    (min(array[source_number, row_number]))[2] as row_number,
    array_agg(distinct meant_id) as meant_ids,
    null::text as company_id,
    false as is_by_number
from meanings
group by 1, 2, 3;

analyze unstated;

-- An id that names no company yet, or only a bare one, may be the national number of a company from abroad.
-- A filing with no country is Belgian, and a short number may be anything, so those keep their id and get a warning.
insert into unstated
with abroad as (
    select
        company_id,
        country
    from companies
    where country <> 'BE'
    union all
    select
        company_id,
        country
    from claims
    where country <> 'BE'
),

pairs as materialized (
    select
        staged.company_id as given_id,
        coalesce(written_id, staged.company_id) as written_id,
        source_number,
        row_number,
        is_filing,
        abroad.company_id as meant_id,
        abroad.country
    from staged_ids as staged
    inner join abroad on number_digest(staged.company_id) = number_digest(abroad.company_id)
    where
        staged.country is null and not is_belgian and number_digest(abroad.company_id) <> ''
        and not exists (
            select from unstated
            where unstated.given_id = staged.company_id
        )
)

select
    given_id,
    written_id,
    false as is_belgian,
    (min(array[source_number, row_number]))[1] as source_number,
    (min(array[source_number, row_number]))[2] as row_number,
    array_agg(distinct meant_id) as meant_ids,
    case when bool_or(is_filing) or not is_long_number(written_id) then given_id end as company_id,
    true as is_by_number
from pairs
left join companies as holder on pairs.given_id = holder.company_id
left join bare_companies as bare on pairs.given_id = bare.company_id
where
    national_number(written_id, pairs.country) = national_number(meant_id, pairs.country)
    and not is_enterprise_number(translate(written_id, '-. ', ''))
    and (holder.company_id is null or bare.company_id is not null)
group by given_id, written_id;

analyze unstated;

-- A Belgian company whose number another country's company holds gets BE in front.
-- A foreign company that files in Belgium, or is in its register, is the number's true holder.
update unstated set company_id = 'BE' || given_id
from companies as holder
where
    is_belgian and is_enterprise_number(given_id)
    and holder.company_id = given_id and holder.country <> 'BE' and holder.listed_on is null
    and not exists (
        select from filings
        where filings.company_id = unstated.given_id and form_code ~ '^m[0-9]'
    );

-- An id that a company has, or gets in this load, names that company. A bare one gives way, unless it may be Belgian.
update unstated set company_id = given_id
where
    company_id is null
    and given_id in (
        select company_id from companies
        left join bare_companies as bare using (company_id)
        where bare.company_id is null or is_enterprise_number(company_id)
        union all
        select company_id from claims
        union all
        select company_id from staged_ids
        where is_belgian and is_enterprise_number(company_id)
    );

-- Else it names the company that has it as it is written, or the only one with that id or number.
update unstated set
    company_id = case
        when written_id = any(meant_ids) then written_id
        when cardinality(meant_ids) = 1 then meant_ids[1]
        else given_id
    end
where company_id is null;

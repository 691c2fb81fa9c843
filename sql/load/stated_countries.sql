-- Notes the countries that this load states. One that plain SQL stored is left out, so that no undo takes it away.
with noted as (
    insert into stated_countries (company_id, load_id, given_id, country)
    select
        company_id,
        current_setting('finhealth.load_id')::bigint,
        given_id,
        country
    from claims
    where
        not had_country
        or exists (
            select from stated_countries as earlier
            where earlier.company_id = claims.company_id
        )
    returning company_id, given_id
)

-- Another id for a company is a change, even if its row brings nothing else. A leading zero makes no other id.
insert into stored_rows
select
    source_number,
    row_number
from claims
inner join noted using (company_id, given_id)
where
    company_id not in (given_id, '0' || given_id)
    and not exists (
        select from stated_countries as earlier
        where earlier.company_id = claims.company_id and earlier.given_id = claims.given_id
    );

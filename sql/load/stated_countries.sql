-- Notes the countries that this load states. One that plain SQL stored is left out, so that no undo takes it away.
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
    );

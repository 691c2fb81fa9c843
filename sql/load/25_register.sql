-- The register's activities of a company are those of its newest snapshot that has any word on them.
create temporary table renewed on commit drop as
select
    company_id,
    snapshot_on
from register_says
inner join companies using (company_id)
where has_activities and snapshot_on = activities_on;

analyze renewed;

create temporary table listed_activities on commit drop as
select
    company_id,
    nace,
    nace_version,
    bool_or(is_main) as is_main
from register_rows
inner join renewed using (company_id, snapshot_on)
where part = 'activity' and nace is not null and nace_version is not null
group by company_id, nace, nace_version;

analyze listed_activities;

-- The user's own activity stays as it is, but the register's counts if the user's load is undone.
insert into stated_again
select
    'activities' as relation,
    jsonb_build_array(company_id, nace, nace_version) as key,
    jsonb_build_object('is_main', listed_activities.is_main, 'is_registered', true) as stated
from listed_activities
inner join activities using (company_id, nace, nace_version)
where not is_registered;

delete from activities as stored
using renewed
where
    stored.company_id = renewed.company_id
    and is_registered
    and not exists (
        select from listed_activities as given
        where
            (given.company_id, given.nace, given.nace_version, given.is_main)
            = (stored.company_id, stored.nace, stored.nace_version, stored.is_main)
    );

insert into activities (company_id, nace, nace_version, is_main, is_registered)
select
    company_id,
    nace,
    nace_version,
    is_main,
    true
from listed_activities
on conflict do nothing;

-- An update's rows wait until their company is loaded, and go once their number proves to be a natural person's.
create temporary view persons as
select company_id from staged_register
where is_person;

insert into register_backlog
select
    company_id,
    snapshot_on,
    part,
    row_number,
    name,
    postal_code,
    nace,
    nace_version,
    is_main,
    preference
from register_rows as given
where
    is_update
    and not exists (
        select from companies
        where companies.company_id = given.company_id
    )
    and not exists (
        select from persons
        where persons.company_id = given.company_id
    )
on conflict do nothing;

delete from register_backlog
where
    entity_number in (
        select company_id from register_says
        union all
        select company_id from persons
    );

insert into register_extracts as stored (snapshot_on, stated)
select distinct
    snapshot_on,
    nullif(current_setting('finhealth.register'), '')
from extracts
where is_dated and has_enterprises and extract_type = 'full'
on conflict (snapshot_on) do update
    set stated = excluded.stated
    where excluded.stated is not null and stored.stated is distinct from excluded.stated;

drop view persons, register_rows, named_companies;

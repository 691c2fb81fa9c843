-- Applies one extract of the company register, whose rows are in the view extract_rows.
-- A company whose details come from a later snapshot is left alone, so the order of loading does not matter.
create temporary table listed on commit drop as
select
    company_id,
    bool_or(part = 'enterprise') as is_listed,
    bool_or(part = 'enterprise_delete') as is_deleted,
    bool_or(part like 'activity%') as has_activities,
    bool_or(part like 'address%') as has_address,
    max(founded_on) as founded_on,
    max(legal_form) as legal_form,
    max(legal_form_stated) as legal_form_stated,
    max(legal_situation) as legal_situation,
    max(postal_code) as postal_code,
    min(name) as name,
    -- The main activity in the newest classification. Of several, that for VAT comes first, then the file's order.
    string_to_array(
        max(
            nace_version || ' '
            || translate(lpad(preference, 3, '0') || lpad(row_number::text, 12, '0'), '0123456789', '9876543210')
            || ' ' || nace collate "C"
        ) filter (where is_main) collate "default",
        ' '
    ) as main
from extract_rows
where company_id is not null
group by company_id;

insert into companies (
    company_id, name, founded_on, legal_form, legal_form_stated, legal_situation, postal_code, nace, nace_version,
    registered_on
)
select
    company_id, name, founded_on, legal_form, legal_form_stated, legal_situation, postal_code, main[cardinality(main)],
    main[1], (select snapshot_on from this_extract)
from listed
where is_listed and not exists (
    select from companies
    where companies.company_id = listed.company_id
)
order by company_id;

analyze companies;

delete from listed
where not exists (
    select from companies
    where
        companies.company_id = listed.company_id
        and coalesce(registered_on <= (select snapshot_on from this_extract), true)
);

analyze listed (company_id, has_activities);

with wanted as (
    select
        company_id,
        coalesce(listed.name, companies.name) as name,
        coalesce(listed.founded_on, companies.founded_on) as founded_on,
        coalesce(listed.legal_form, companies.legal_form) as legal_form,
        coalesce(listed.legal_form_stated, companies.legal_form_stated) as legal_form_stated,
        -- A company that leaves the register keeps its filings, and stays bankrupt if it was.
        case
            when is_listed then listed.legal_situation
            when is_deleted and coalesce(companies.legal_situation, '') <> 'bankrupt' then 'ceased'
            else companies.legal_situation
        end as legal_situation,
        case when has_address then listed.postal_code else companies.postal_code end as postal_code,
        case when has_activities then main[cardinality(main)] else companies.nace end as nace,
        case when has_activities then main[1] else companies.nace_version end as nace_version,
        (select snapshot_on from this_extract) as registered_on
    from listed
    inner join companies using (company_id)
)

update companies as stored
set
    (
        name, founded_on, legal_form, legal_form_stated, legal_situation, postal_code, nace, nace_version, registered_on
    ) = (
        wanted.name, wanted.founded_on, wanted.legal_form, wanted.legal_form_stated, wanted.legal_situation,
        wanted.postal_code, wanted.nace, wanted.nace_version, wanted.registered_on
    )
from wanted
where
    stored.company_id = wanted.company_id
    and wanted is distinct from row(
        stored.company_id, stored.name, stored.founded_on, stored.legal_form, stored.legal_form_stated,
        stored.legal_situation, stored.postal_code, stored.nace, stored.nace_version, stored.registered_on
    );

create temporary table listed_activities on commit drop as
select company_id, nace, nace_version, bool_or(is_main) as is_main
from extract_rows
inner join listed using (company_id)
where part = 'activity' and nace is not null and nace_version is not null
group by company_id, nace, nace_version;

analyze listed_activities;

delete from activities as stored
using listed
where
    stored.company_id = listed.company_id
    and has_activities
    and not exists (
        select from listed_activities as given
        where
            (given.company_id, given.nace, given.nace_version, given.is_main)
            = (stored.company_id, stored.nace, stored.nace_version, stored.is_main)
    );

insert into activities (company_id, nace, nace_version, is_main)
select company_id, nace, nace_version, is_main from listed_activities
on conflict do nothing;

drop table listed, listed_activities;

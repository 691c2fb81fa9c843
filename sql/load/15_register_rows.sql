-- Gathers what each snapshot of the company register says about each company, in register_says.
-- An extract without its meta.csv counts as today's.
create temporary table extracts on commit drop as
select
    extract,
    coalesce(max(snapshot_on), server_date()) as snapshot_on,
    max(snapshot_on) is not null as is_dated,
    max(extract_type) as extract_type,
    bool_or(part = 'enterprise') as has_enterprises,
    min(source_number) as source_number
from staged_register
group by extract;

analyze extracts;

-- The companies that the load's other files name.
create temporary view named_companies as
select company_id from staged_companies
union all
select company_id from staged_filings
union all
select company_id from staged_events
union all
select company_id from staged_activities
union all
select company_id from staged_overdue
union all
select company_id from staged_exposures;

-- An update may name a company in any one of its files. A full extract is only about those in its enterprise.csv.
create temporary view register_rows as
select
    staged.source_number,
    row_number,
    company_id,
    extracts.snapshot_on,
    part,
    name,
    postal_code,
    nace,
    nace_version,
    is_main,
    preference,
    founded_on,
    legal_form,
    legal_form_stated,
    legal_situation,
    is_person,
    extracts.extract_type = 'update' as is_update,
    extracts.extract_type = 'update' or not has_enterprises as stands_alone
from staged_register as staged
inner join extracts using (extract)
where company_id is not null
union all
select
    null as source_number,
    row_number,
    entity_number,
    snapshot_on,
    part,
    name,
    postal_code,
    nace,
    nace_version,
    is_main,
    preference,
    null as founded_on,
    null as legal_form,
    null as legal_form_stated,
    null as legal_situation,
    null as is_person,
    true as is_update,
    true as stands_alone
from register_backlog
where
    entity_number in (
        select company_id from named_companies
        union all
        select company_id from staged_register
    );

create temporary table register_says on commit drop as
select
    company_id,
    snapshot_on,
    coalesce(min(source_number) filter (where part = 'enterprise'), min(source_number)) as source_number,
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
from register_rows
group by company_id, snapshot_on
having bool_or(is_person) is not true and bool_or(part = 'enterprise' or stands_alone);

analyze register_says (company_id, is_listed, has_activities);

-- A number that nothing shows to be a company's may be a natural person's.
delete from register_says as says
where
    not is_listed
    and not exists (
        select from companies
        where companies.company_id = says.company_id
    )
    and not exists (
        select from named_companies
        where named_companies.company_id = says.company_id
    )
    and not exists (
        select from register_says as other
        where other.company_id = says.company_id and other.is_listed
    );

-- A newer source replaces a company's details, and an older one only fills gaps, so the order of loading
-- does not matter. A filing is as new as its closing date, and a table of companies as today.
create temporary table described on commit drop as
select
    source_number, row_number, company_id, name, founded_on, legal_form, legal_form_stated, nace, nace_version, postal_code, extras,
    current_date as described_on
from staged_companies
union all
select source_number, row_number, company_id, name, founded_on, null, null, nace, nace_version, postal_code, null, closing_date
from staged_filings
where num_nonnulls(name, founded_on, nace, postal_code) > 0;

create temporary table merged on commit drop as
select
    company_id,
    first_known(name) as name,
    first_known(founded_on) as founded_on,
    first_known(legal_form) as legal_form,
    first_known(legal_form_stated) as legal_form_stated,
    first_known(nace) as nace,
    first_known(case when nace is not null then coalesce(nace_version, '2') end) as nace_version,
    first_known(postal_code) as postal_code,
    first_members(extras) as extras,
    max(described_on) as described_on,
    first_known(source_number) as source_number,
    first_known(row_number) as row_number
from (
    select * from described
    union all
    select
        null, null, company_id, name, founded_on, legal_form, legal_form_stated, nace, nace_version, postal_code, extras,
        greatest(described_on, registered_on)
    from companies
    where company_id in (select company_id from described)
    order by company_id asc, described_on desc nulls last, source_number desc nulls last, row_number desc
) as newest_first
group by company_id;

analyze merged (company_id);

with changed as (
    insert into companies as stored (
        company_id, name, founded_on, legal_form, legal_form_stated, nace, nace_version, postal_code, extras, described_on
    )
    select company_id, name, founded_on, legal_form, legal_form_stated, nace, nace_version, postal_code, extras, described_on
    from merged
    on conflict (company_id) do update
        set
            (name, founded_on, legal_form, legal_form_stated, nace, nace_version, postal_code, extras, described_on) = (
                excluded.name, excluded.founded_on, excluded.legal_form, excluded.legal_form_stated, excluded.nace,
                excluded.nace_version,
                excluded.postal_code, excluded.extras, excluded.described_on
            )
        where
            (to_jsonb(stored) - 'legal_situation' - 'registered_on')
            <> (to_jsonb(excluded) - 'legal_situation' - 'registered_on')
    returning company_id
)

insert into stored_rows
select source_number, row_number from merged inner join changed using (company_id);

insert into companies (company_id)
select distinct company_id from (
    select company_id from staged_filings
    union all
    select company_id from staged_events
    union all
    select company_id from staged_activities
    union all
    select company_id from staged_overdue
    union all
    select company_id from staged_exposures
) as named
where
    not exists (
        select from companies
        where companies.company_id = named.company_id
    )
order by company_id;

-- Each detail of a company comes from the source that sorts last, so the order of loading does not matter.
-- A source is a date and a kind: a filing has its closing date, the register its snapshot, and a table of companies
-- or activities today. A list of debtors has none, and only fills a gap. Of equal sources the last to arrive counts.
create temporary view described as
select
    company_id,
    source_number,
    row_number,
    to_char(server_date(), 'YYYY-MM-DD "table"') as source,
    name,
    founded_on,
    legal_form,
    legal_form_stated,
    nace,
    nace_version,
    postal_code,
    extras,
    server_date() as described_on,
    false as has_activities,
    false as has_address
from staged_companies
union all
select
    company_id,
    source_number,
    row_number,
    concat_ws(
        ' ', to_char(closing_date, 'YYYY-MM-DD'), 'filing' || case when is_correction then '_correction' else '' end,
        reference
    ),
    name,
    founded_on,
    null as legal_form,
    null as legal_form_stated,
    nace,
    nace_version,
    postal_code,
    null as extras,
    closing_date,
    false as has_activities,
    false as has_address
from (
    -- A company's filings mostly repeat its details. Of those that agree, only the last can count.
    select
        company_id,
        is_correction,
        reference,
        name,
        founded_on,
        nace,
        nace_version,
        postal_code,
        max(closing_date) as closing_date,
        (max(array[closing_date - date '2000-01-01', source_number, row_number]))[2]::integer as source_number,
        (max(array[closing_date - date '2000-01-01', source_number, row_number]))[3] as row_number
    from staged_filings
    where coalesce(name, nace, postal_code) is not null or founded_on is not null
    group by company_id, is_correction, reference, name, founded_on, nace, nace_version, postal_code
) as agreeing
union all
-- The first main activity, and that of the newest version of the classification.
select
    company_id,
    null as source_number,
    null as row_number,
    to_char(server_date(), 'YYYY-MM-DD "table of activities "') || version,
    null as name,
    null as founded_on,
    null as legal_form,
    null as legal_form_stated,
    nace,
    version,
    null as postal_code,
    null as extras,
    null as described_on,
    false as has_activities,
    false as has_address
from (
    select distinct on (company_id)
        company_id,
        nace,
        coalesce(nace_version, '2') as version
    from staged_activities
    where is_main
    order by company_id asc, version desc, source_number desc, row_number asc
) as main
union all
select
    company_id,
    null as source_number,
    null as row_number,
    '' as source,
    name,
    null as founded_on,
    null as legal_form,
    null as legal_form_stated,
    null as nace,
    null as nace_version,
    null as postal_code,
    null as extras,
    null as described_on,
    false as has_activities,
    false as has_address
from staged_exposures
where name is not null
union all
select
    company_id,
    source_number,
    row_number,
    '' as source,
    null as name,
    null as founded_on,
    null as legal_form,
    null as legal_form_stated,
    null as nace,
    null as nace_version,
    null as postal_code,
    null as extras,
    null as described_on,
    false as has_activities,
    false as has_address
from claims
union all
select
    company_id,
    source_number,
    0 as row_number,
    to_char(snapshot_on, 'YYYY-MM-DD "register"'),
    name,
    founded_on,
    legal_form,
    legal_form_stated,
    main[cardinality(main)],
    main[1],
    postal_code,
    null as extras,
    null as described_on,
    has_activities,
    has_address
from register_says;

-- Each detail is an array of its source, its arrival and its values, so that max() finds the one that counts.
-- The register can also say that a company has no address or activity.
create temporary table merged on commit drop as
select
    company_id,
    max(rank || name) filter (where name is not null) as name,
    max(rank || to_char(founded_on, 'YYYY-MM-DD')) filter (where founded_on is not null) as founded_on,
    max(rank || legal_form || legal_form_stated) filter (where legal_form is not null) as legal_form,
    max(rank || nace || case when nace is not null then coalesce(nace_version, '2') end)
    filter (where nace is not null or has_activities) as nace,
    max(rank || postal_code) filter (where postal_code is not null or has_address) as postal_code,
    max(described_on) as described_on,
    max(rank) filter (where source_number is not null) as newest
from described
cross join
    lateral (
        select
            array[
                source, coalesce(lpad((source_number * 1e12::int8 + row_number)::text, 19, '0'), '')
            ] collate "C"
                as rank
    ) as ranked
group by company_id;

analyze merged (company_id);

-- A detail that is no newer than the stored one may change nothing, but it counts if that one's load is undone.
with older as materialized (
    select
        company_id,
        older_detail(merged.name, stored.name_source, 'name')
        || older_detail(merged.founded_on, stored.founded_on_source, 'founded_on')
        || older_detail(merged.legal_form, stored.legal_form_source, 'legal_form', 'legal_form_stated')
        || older_detail(merged.nace, stored.nace_source, 'nace', 'nace_version')
        || older_detail(merged.postal_code, stored.postal_code_source, 'postal_code')
        || jsonb_strip_nulls(jsonb_build_object(
            'described_on', case when merged.described_on <= stored.described_on then merged.described_on end
        )) as stated
    from merged
    inner join companies as stored using (company_id)
)

insert into stated_again
select
    'companies' as relation,
    jsonb_build_array(company_id) as key,
    stated
from older
where stated <> '{}';

with given_extras as (
    select
        company_id,
        first_members(extras order by source_number desc) as extras
    from staged_companies
    where extras is not null
    group by company_id
),

given_countries as (
    select
        company_id,
        min(country) as country
    from claims
    group by company_id
),

given_parents as (
    select
        company_id,
        first_known(parent_id order by source_number desc) as parent_id
    from staged_companies
    where parent_id is not null
    group by company_id
),

listings as (
    select
        company_id,
        max(snapshot_on) filter (where is_listed) as listed_on,
        first_known(legal_situation order by snapshot_on desc) as listed_situation,
        max(snapshot_on) filter (where is_deleted) as deleted_on,
        max(snapshot_on) filter (where has_activities) as activities_on
    from register_says
    group by company_id
),

chosen as (
    select
        company_id,
        greatest(merged.name, stored_detail(name_source, stored.name)) as name,
        greatest(merged.founded_on, stored_detail(founded_on_source, to_char(stored.founded_on, 'YYYY-MM-DD')))
            as founded_on,
        greatest(merged.legal_form, stored_detail(legal_form_source, stored.legal_form, legal_form_stated))
            as legal_form,
        greatest(merged.nace, stored_detail(nace_source, stored.nace, nace_version)) as nace,
        greatest(merged.postal_code, stored_detail(postal_code_source, stored.postal_code)) as postal_code,
        coalesce(stored.extras || given_extras.extras, stored.extras, given_extras.extras) as extras,
        greatest(merged.described_on, stored.described_on) as described_on,
        greatest(listings.listed_on, stored.listed_on) as listed_on,
        case when is_news then listings.listed_situation else stored.listed_situation end as listed_situation,
        case when is_news then listings.listed_situation else stored.legal_situation end as legal_situation,
        case when is_news then listings.listed_on else stored.registered_on end as registered_on,
        greatest(listings.deleted_on, stored.deleted_on) as deleted_on,
        greatest(listings.activities_on, stored.activities_on) as activities_on,
        coalesce(nullif(stored.country, 'ZZ'), given_countries.country, stored.country) as country,
        coalesce(given_parents.parent_id, stored.parent_id) as parent_id
    from merged
    left join companies as stored using (company_id)
    left join given_extras using (company_id)
    left join given_countries using (company_id)
    left join given_parents using (company_id)
    left join listings using (company_id)
    cross join lateral (
        select (
            listings.listed_on >= coalesce(stored.listed_on, '-infinity')
            and (listings.listed_on, listings.listed_situation)
            is distinct from (stored.listed_on, stored.listed_situation)
        ) as is_news
    ) as news
),

changed as (
    insert into companies as stored (
        company_id, name, name_source, founded_on, founded_on_source, legal_form, legal_form_stated, legal_form_source,
        nace, nace_version, nace_source, postal_code, postal_code_source, extras, described_on,
        listed_on, listed_situation, legal_situation, registered_on, deleted_on, activities_on, country, parent_id
    )
    select
        company_id,
        name[3],
        name[1],
        founded_on[3]::date,
        founded_on[1],
        legal_form[3],
        legal_form[4],
        legal_form[1],
        nace[3],
        nace[4],
        nace[1],
        postal_code[3],
        postal_code[1],
        extras,
        described_on,
        listed_on,
        listed_situation,
        legal_situation,
        registered_on,
        deleted_on,
        activities_on,
        country,
        parent_id
    from chosen
    order by company_id
    on conflict (company_id) do update
        set
            (
                name, name_source, founded_on, founded_on_source, legal_form, legal_form_stated, legal_form_source,
                nace, nace_version, nace_source, postal_code, postal_code_source, extras, described_on,
                listed_on, listed_situation, legal_situation, registered_on, deleted_on, activities_on, country,
                parent_id
            ) = (
                excluded.name, excluded.name_source, excluded.founded_on, excluded.founded_on_source,
                excluded.legal_form, excluded.legal_form_stated, excluded.legal_form_source,
                excluded.nace, excluded.nace_version, excluded.nace_source,
                excluded.postal_code, excluded.postal_code_source, excluded.extras, excluded.described_on,
                excluded.listed_on, excluded.listed_situation, excluded.legal_situation, excluded.registered_on,
                excluded.deleted_on, excluded.activities_on, excluded.country, excluded.parent_id
            )
        where stored is distinct from excluded
    returning company_id
)

-- The change is counted under the company's newest row. The register has one row for each company.
insert into stored_rows
select
    newest[2]::int8 / 1e12::int8,
    coalesce(nullif(newest[2]::int8 % 1e12::int8, 0), -row_number() over ())
from merged
inner join changed using (company_id)
where newest is not null;

drop view described;

insert into companies (company_id)
select distinct company_id
from named_companies
where
    not exists (
        select from companies
        where companies.company_id = named_companies.company_id
    )
order by company_id;

update staged_activities set nace_version = '2'
where nace_version is null;

with changed as (
    insert into activities as stored (company_id, nace, nace_version, is_main)
    select company_id, nace, nace_version, bool_or(is_main) from staged_activities
    group by company_id, nace, nace_version
    on conflict (company_id, nace, nace_version) do update
        set is_main = excluded.is_main
        where stored.is_main <> excluded.is_main
    returning company_id, nace, nace_version
)

insert into stored_rows
select source_number, row_number from staged_activities inner join changed using (company_id, nace, nace_version);

-- The first main activity in the newest version of the classification.
update companies set (nace, nace_version) = (main.nace, main.nace_version)
from (
    select distinct on (company_id) company_id, nace, nace_version
    from staged_activities
    where is_main
    order by company_id asc, nace_version desc, source_number desc, row_number asc
) as main
where
    companies.company_id = main.company_id
    and (companies.nace is null or main.nace_version >= coalesce(companies.nace_version, '2'))
    and (companies.nace, companies.nace_version) is distinct from (main.nace, main.nace_version);

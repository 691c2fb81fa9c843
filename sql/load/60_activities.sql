update staged_activities set nace_version = '2'
where nace_version is null;

with changed as (
    insert into activities as stored (company_id, nace, nace_version, is_main)
    select
        company_id,
        nace,
        nace_version,
        bool_or(is_main)
    from staged_activities
    group by company_id, nace, nace_version
    on conflict (company_id, nace, nace_version) do update
        set (is_main, is_registered) = (excluded.is_main, false)
        where stored.is_main <> excluded.is_main or stored.is_registered
    returning company_id, nace, nace_version
)

insert into stored_rows
select
    source_number,
    row_number
from staged_activities inner join changed using (company_id, nace, nace_version);

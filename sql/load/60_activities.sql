with changed as (
    insert into activities as stored (company_id, nace, is_main)
    select company_id, nace, bool_or(is_main) from staged_activities
    group by company_id, nace
    on conflict (company_id, nace) do update
        set is_main = excluded.is_main
        where stored.is_main <> excluded.is_main
    returning company_id, nace
)

insert into stored_rows
select source_number, row_number from staged_activities inner join changed using (company_id, nace);

update companies set nace = main.nace
from (
    select distinct on (company_id) company_id, nace
    from staged_activities
    where is_main
    order by company_id asc, source_number desc, row_number asc
) as main
where companies.company_id = main.company_id and companies.nace is distinct from main.nace;

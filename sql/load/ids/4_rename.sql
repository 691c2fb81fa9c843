-- Gives each staged row the id of its company.
create temporary table renamed on commit drop as
select
    staged.source_number,
    staged.row_number,
    claims.given_id,
    claims.company_id
from staged_ids as staged
inner join claims on staged.company_id = claims.given_id and staged.country = claims.country
where claims.company_id is distinct from claims.given_id
union all
select
    staged.source_number,
    staged.row_number,
    unstated.given_id,
    unstated.company_id
from staged_ids as staged
inner join unstated
    on
        staged.company_id = unstated.given_id and staged.is_belgian = unstated.is_belgian
        and coalesce(staged.written_id, staged.company_id) = unstated.written_id
where staged.country is null and unstated.company_id <> unstated.given_id;

analyze renamed;

drop view staged_ids, foreign_ids;

do $$
declare
    kind text;
begin
    foreach kind in array '{companies, filings, events, activities, overdue, exposures, register}'::text[] loop
        execute format(
            'update %I as staged set company_id = renamed.company_id from renamed
            where (staged.source_number, staged.row_number, staged.company_id)
                = (renamed.source_number, renamed.row_number, renamed.given_id)',
            'staged_' || kind
        );
    end loop;
end $$;

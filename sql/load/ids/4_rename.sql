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

-- What an earlier load stored under a bare company's id, and this one gives again for the true company, counts once.
create temporary view restated as
select renamed.*
from renamed
inner join bare_companies as bare on renamed.given_id = bare.company_id
where not is_enterprise_number(given_id);

delete from exposures as stored
using restated inner join staged_exposures as staged using (source_number, row_number)
where (stored.company_id, stored.portfolio) = (restated.given_id, coalesce(staged.portfolio, 'default'));

delete from legal_events as stored
using restated inner join staged_events as staged using (source_number, row_number)
where (stored.company_id, stored.event, stored.event_date) = (restated.given_id, staged.event, staged.event_date);

delete from overdue_credit as stored
using restated inner join staged_overdue as staged using (source_number, row_number)
where (stored.company_id, stored.month) = (restated.given_id, staged.month);

drop view staged_ids, foreign_ids, restated, bare_companies;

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

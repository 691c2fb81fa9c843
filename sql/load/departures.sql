-- Finds the companies that have left the register. It reads only stored dates, so the order of loading does not matter.

-- An extract is a partial copy if it lacks more than a tenth of the companies that it should have, and more than three.
-- It should have those that were listed since the last whole extract, and that no update deleted.
do $$
declare
    extract register_extracts;
    last_whole date := '-infinity';
    lacked bigint;
    listed bigint;
    whole boolean;
begin
    create temporary table last_listings on commit drop as
    select listed_on, deleted_on, count(*) as companies from companies where listed_on is not null group by 1, 2;

    for extract in select * from register_extracts order by snapshot_on loop
        select
            coalesce(sum(companies) filter (
                where listed_on < extract.snapshot_on
                    and (deleted_on > listed_on and deleted_on <= extract.snapshot_on) is not true
            ), 0),
            coalesce(sum(companies) filter (where listed_on >= extract.snapshot_on), 0)
        into lacked, listed
        from last_listings where listed_on >= last_whole;
        whole := coalesce(extract.stated = 'whole', lacked <= greatest(3, (lacked + listed) / 10));
        update register_extracts set is_whole = whole where snapshot_on = extract.snapshot_on and is_whole <> whole;
        insert into lacking values (extract.snapshot_on, lacked);
        last_whole := case when whole then extract.snapshot_on else last_whole end;
    end loop;
end $$;

-- A company that leaves the register keeps its filings, and stays bankrupt if it was.
with departures as (
    select
        company_id,
        listed_on,
        listed_situation,
        least(
            case when deleted_on > coalesce(listed_on, '-infinity') then deleted_on end,
            (
                select min(snapshot_on) from register_extracts
                where is_whole and snapshot_on > listed_on
            )
        ) as left_on
    from companies
    where listed_on is not null or deleted_on is not null
),

situations as (
    select
        company_id,
        case when has_ceased then 'ceased' else listed_situation end as legal_situation,
        case when has_ceased then left_on else listed_on end as registered_on
    from departures
    cross join lateral (
        select left_on is not null and coalesce(listed_situation, '') not in ('bankrupt', 'ceased') as has_ceased
    ) as outcome
)

update companies as stored
set (legal_situation, registered_on) = (situations.legal_situation, situations.registered_on)
from situations
where
    stored.company_id = situations.company_id
    and (stored.legal_situation, stored.registered_on)
    is distinct from (situations.legal_situation, situations.registered_on);

-- The full extracts that lack companies, where this load bears on that and does not say what they are.
select
    snapshot_on,
    companies,
    is_whole
from lacking
inner join register_extracts using (snapshot_on)
where
    companies > 0
    and current_setting('finhealth.register') = ''
    and (stated is null or snapshot_on in (select snapshot_on from extracts))
    and snapshot_on >= (
        select min(snapshot_on) from extracts
        where has_enterprises
    )
order by snapshot_on

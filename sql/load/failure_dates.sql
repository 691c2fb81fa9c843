-- The companies to which this load gave a second failed_on.
select
    company_id,
    string_agg(event_date::text, ' and ' order by event_date) as dates
from legal_events
where
    event = 'failure'
    and company_id in (
        select key ->> 0 from load_changes
        where load_id = current_setting('finhealth.load_id')::bigint and relation = 'legal_events'
    )
group by company_id
having count(*) > 1
order by company_id

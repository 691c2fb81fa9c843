-- When each filing, event and situation in the register became known here. One that plain SQL stored has no load,
-- so it goes by its own date. Only the tables that finhealth installs keep a journal of loads.
{{ config(enabled=not is_package() and target.type == 'postgres') }}
with journal as not materialized (
    select
        changes.relation,
        changes.key,
        changes.before,
        loads.loaded_at,
        changes.key ->> 0 as company_id
    from {{ installed('load_changes') }} as changes
    inner join {{ source('finhealth', 'loads') }} as loads on changes.load_id = loads.load_id
)

select
    filings.company_id,
    coalesce(loads.loaded_at, filings.filed_on) as known_at,
    case when filings.version > 1 then 'correction' else 'filing' end as kind,
    filings.closing_date as happened_on,
    cast(null as text) as event,
    filings.filing_id
from {{ table('filings') }} as filings
left join {{ source('finhealth', 'loads') }} as loads on filings.load_id = loads.load_id
where filings.is_current
union all
select
    events.company_id,
    -- An event that was loaded ahead of its date is news on that date.
    greatest(journal.loaded_at, events.event_date) as known_at,
    'event' as kind,
    events.event_date,
    events.event,
    null as filing_id
from {{ table('legal_events') }} as events
left join journal
    on
        journal.relation = 'legal_events' and journal.before is null
        and journal.key = jsonb_build_array(events.company_id, events.event_date, events.event)
union all
select
    companies.company_id,
    coalesce(max(journal.loaded_at), companies.registered_on) as known_at,
    'register' as kind,
    companies.registered_on,
    companies.legal_situation,
    null as filing_id
from {{ table('companies') }} as companies
left join journal
    on
        journal.relation = 'companies' and companies.company_id = journal.company_id
        and companies.legal_situation is distinct from journal.before ->> 'legal_situation'
where companies.legal_situation not in ('normal', 'other')
group by companies.company_id

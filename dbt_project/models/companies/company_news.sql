-- When each filing, event and situation in the register became known here: at the end of its load, or of the
-- transaction in which plain SQL stored it. One with no such record goes by its own date.
-- Arrears and a breached limit are news with each load that changes the debtor's exposure or its date.
-- Only the tables that finhealth installs keep a journal of loads.
{{ config(enabled=not is_package()) }}
with journal as not materialized (
    select
        changes.relation,
        changes.key,
        changes.before,
        loads.loaded_at,
        changes.key ->> 0 as company_id
    from {{ installed('load_changes') }} as changes
    inner join {{ source('finhealth', 'loads') }} as loads on changes.load_id = loads.load_id
    where changes.stated is null
),

inserted_filings as (
    select
        inserted.filing_id,
        max(arrivals.arrived_at) as arrived_at
    from {{ installed('arrivals') }} as arrivals
    cross join unnest(arrivals.filing_ids) as inserted (filing_id)
    group by inserted.filing_id
),

inserted as (
    select
        company_id,
        event_date,
        event,
        max(arrived_at) as arrived_at
    from {{ installed('arrivals') }}
    where company_id is not null
    group by company_id, event_date, event
),

loaded_debtors as (
    select
        journal.key ->> 1 as portfolio,
        coalesce(links.company_id, journal.company_id) as company_id,
        max(journal.loaded_at) as loaded_at
    from journal
    left join {{ table('customer_links') }} as links
        on journal.key ->> 1 = links.portfolio and journal.company_id = links.debtor_id
    where journal.relation = 'exposures'
    group by 1, 2
)

select
    filings.company_id,
    coalesce(inserted_filings.arrived_at, loads.loaded_at, filings.filed_on) as known_at,
    case when filings.version > 1 then 'correction' else 'filing' end as kind,
    filings.closing_date as happened_on,
    cast(null as text) as event,
    filings.filing_id,
    cast(null as text) as portfolio,
    cast(null as float8) as amount
from {{ table('filings') }} as filings
left join {{ source('finhealth', 'loads') }} as loads on filings.load_id = loads.load_id
left join inserted_filings on filings.filing_id = inserted_filings.filing_id
where filings.is_current
union all
select
    events.company_id,
    -- An event that was loaded ahead of its date is news on that date, by the server's clock.
    greatest(
        journal.loaded_at, inserted.arrived_at,
        timezone(current_setting('log_timezone'), cast(events.event_date as timestamp))
    ) as known_at,
    'event' as kind,
    events.event_date,
    events.event,
    null as filing_id,
    null as portfolio,
    null as amount
from {{ table('legal_events') }} as events
left join journal
    on
        journal.relation = 'legal_events' and journal.before is null
        and journal.key = jsonb_build_array(events.company_id, events.event_date, events.event)
left join inserted
    on
        events.company_id = inserted.company_id and events.event_date = inserted.event_date
        and events.event = inserted.event
union all
select
    companies.company_id,
    coalesce(greatest(max(journal.loaded_at), max(inserted.arrived_at)), companies.registered_on) as known_at,
    'register' as kind,
    companies.registered_on,
    companies.legal_situation,
    null as filing_id,
    null as portfolio,
    null as amount
from {{ table('companies') }} as companies
left join journal
    on
        journal.relation = 'companies' and companies.company_id = journal.company_id
        and companies.legal_situation is distinct from journal.before ->> 'legal_situation'
        and (journal.before is null or journal.before -> 'legal_situation' is not null)
left join inserted on companies.company_id = inserted.company_id and inserted.event is null
where companies.legal_situation not in ('normal', 'other')
group by companies.company_id
union all
select
    flags.company_id,
    coalesce(loaded_debtors.loaded_at, flags.ledger_date) as known_at,
    flags.flag as kind,
    flags.ledger_date,
    null as event,
    null as filing_id,
    flags.portfolio,
    flags.amount
from {{ ref('finhealth', 'ledger_flags') }} as flags
left join loaded_debtors on flags.portfolio = loaded_debtors.portfolio and flags.company_id = loaded_debtors.company_id

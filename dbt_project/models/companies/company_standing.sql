-- What the events and the register say of each company, and how old its accounts are. Every rule here is ours.
-- Each event is a claim, and so is the register's situation. The gravest claim that still holds gives the standing.
-- A claim ends with a later event that closes it. One that can lapse also ends with a sign of life after that time:
-- the closing date of accounts, or a snapshot of the register that says normal.
-- Accounts count only if they had closed by the as-of date.
-- depends_on: {{ ref('finhealth', 'int_label_definitions') }}, which tells a refresh whether the rows are stale
{% do store('marts', by_company=true) %}
with meanings (cause, standing, is_end, lapses_after) as (
    values
    -- Events
    ('bankruptcy', 'failed', false, null),
    ('failure', 'failed', false, null),
    ('bankruptcy_revoked', 'failed', true, null),
    ('judicial_administration', 'reorganising', false, interval '1 year'),
    ('judicial_reorganisation', 'reorganising', false, interval '1 year'),
    ('reorganisation_ended', 'reorganising', true, null),
    ('dissolution', 'liquidation', false, null),
    ('liquidation', 'liquidation', false, null),
    ('liquidation_revoked', 'liquidation', true, null),
    ('liquidation_closed', 'ceased', false, null),
    ('merger', 'ceased', false, interval '0 days'),  -- It may have been the company that absorbed the other.
    -- Situations in the register
    ('bankrupt', 'failed', false, null),
    ('reorganising', 'reorganising', false, null),
    ('in_liquidation', 'liquidation', false, null),
    ('merged_or_split', 'ceased', false, null),
    ('ceased', 'ceased', false, null),
    ('normal', 'active', false, null)
),

register as not materialized (
    select
        company_id,
        name as company_name,
        legal_situation,
        registered_on,
        country
    from {{ table('companies') }} as companies
),

-- An event of the user's own that the setting failure_events names is a failure that can lapse, such as a default.
-- The dates of the accounts come in a row of their own. Unlike a join, that lets a list of companies reach the index.
claims as (
    select
        events.company_id,
        events.event as cause,
        events.event_date as said_on,
        true as is_event,
        coalesce(meanings.standing, 'failed') as standing,
        coalesce(meanings.is_end, false) as is_end,
        case when meanings.cause is null then interval '1 year' else meanings.lapses_after end as lapses_after,
        cast(null as date) as closed_by_as_of,
        cast(null as date) as closed_later
    from {{ ref('finhealth', 'company_events') }} as events
    left join meanings on events.event = meanings.cause
    where meanings.standing <> 'active' or events.is_failure
    union all
    select
        register.company_id,
        register.legal_situation as cause,
        register.registered_on as said_on,
        false as is_event,
        meanings.standing,
        false as is_end,
        null as lapses_after,
        null as closed_by_as_of,
        null as closed_later
    from register
    left join meanings on register.legal_situation = meanings.cause
    union all
    select
        filings.company_id,
        null as cause,
        null as said_on,
        null as is_event,
        null as standing,
        null as is_end,
        null as lapses_after,
        max(filings.closing_date) filter (where filings.closing_date <= settings.as_of) as closed_by_as_of,
        max(filings.closing_date) filter (where filings.closing_date > settings.as_of) as closed_later
    from {{ ref('finhealth', 'stg_filings') }} as filings
    cross join {{ ref('finhealth', 'int_label_settings') }} as settings
    group by filings.company_id
),

dated as (
    select
        claims.*,
        settings.as_of,
        max(claims.said_on) filter (where claims.is_end and claims.said_on <= settings.as_of) over alike as ended_on,
        min(claims.said_on) filter (where claims.is_event and not claims.is_end and claims.said_on > settings.as_of)
            over alike as begins_on,
        max(claims.closed_by_as_of) over company as last_closing_date,
        max(claims.closed_later) over company as later_closing_date
    from claims
    cross join {{ ref('finhealth', 'int_label_settings') }} as settings
    window alike as (partition by claims.company_id, claims.standing), company as (partition by claims.company_id)
),

judged as (
    select
        dated.company_id,
        dated.cause,
        dated.as_of,
        register.company_name,
        register.legal_situation,
        register.registered_on,
        register.country,
        dated.last_closing_date,
        dated.later_closing_date,
        case when dated.is_event then dated.said_on end as event_date,
        min(dated.begins_on) over (partition by dated.company_id) as later_event_on,
        case
            -- The register gives no date, so it counts whatever the as-of date, unless an event dates it after that.
            when dated.begins_on <= coalesce(dated.said_on, 'infinity') then null
            when dated.is_end and dated.said_on > dated.as_of then null
            when dated.said_on <= dated.ended_on then 'active'
            when dated.said_on + dated.lapses_after < dated.last_closing_date then 'active'
            when
                register.legal_situation = 'normal' and register.registered_on <= dated.as_of
                and dated.said_on + dated.lapses_after < register.registered_on
                then 'active'
            else dated.standing
        end as standing
    from dated
    left join register on dated.company_id = register.company_id
    where dated.is_event is not null
)

select distinct on (company_id)
    company_id,
    company_name,
    standing,
    case when standing <> 'active' then event_date end as standing_since,
    case when standing <> 'active' then cause end as standing_cause,
    legal_situation,
    registered_on,
    later_event_on,
    last_closing_date,
    cast(
        12 * extract(year from age(as_of + 1, last_closing_date + 1))
        + extract(month from age(as_of + 1, last_closing_date + 1)) as integer
    ) as accounts_age_months,
    -- The next year ends twelve months after the last accounts, and Belgian law allows seven more to file.
    -- Other countries have other terms, and get the same age (ours).
    last_closing_date + 1 + interval '19 months' <= as_of as has_stale_accounts,
    as_of,
    country,
    later_closing_date
from judged
order by
    company_id, array_position(array['failed', 'ceased', 'liquidation', 'reorganising', 'active'], standing),
    event_date, cause

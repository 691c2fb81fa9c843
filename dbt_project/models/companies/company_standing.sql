-- What the events and the register say of each company, and how old its accounts are. Every rule here is ours.
-- Each event is a claim, and so is the register's situation. The gravest claim that still holds gives the standing.
-- A claim ends with a later event that closes it. One that can lapse also ends with a sign of life after that time:
-- the closing date of accounts, or a snapshot of the register that says normal.
-- Accounts count only if they had closed by the as-of date.
-- The labels' definitions tell a refresh whether the rows are stale.
{% if not is_package() %}-- depends_on: {{ ref('finhealth', 'int_label_definitions') }}{% endif %}
{% do store('marts', by_company=true) %}
with meanings (cause, standing, is_end, months_to_lapse) as (
    values
    -- Events
    ('bankruptcy', 'failed', false, null),
    ('failure', 'failed', false, null),
    ('bankruptcy_revoked', 'failed', true, null),
    ('judicial_administration', 'reorganising', false, 12),
    ('judicial_reorganisation', 'reorganising', false, 12),
    ('reorganisation_ended', 'reorganising', true, null),
    ('dissolution', 'liquidation', false, null),
    ('liquidation', 'liquidation', false, null),
    ('liquidation_revoked', 'liquidation', true, null),
    ('liquidation_closed', 'ceased', false, null),
    ('merger', 'ceased', false, 0),  -- It may have been the company that absorbed the other.
    -- Situations in the register
    ('bankrupt', 'failed', false, null),
    ('reorganising', 'reorganising', false, null),
    ('in_liquidation', 'liquidation', false, null),
    ('merged_or_split', 'ceased', false, null),
    ('ceased', 'ceased', false, null),
    ('normal', 'active', false, null)
),

-- An event of the user's own that the setting failure_events names is a failure that can lapse, such as a default.
event_claims as (
    select
        events.company_id,
        'event' as kind,
        events.event as cause,
        events.event_date as said_on,
        coalesce(meanings.standing, 'failed') as standing,
        coalesce(meanings.is_end, false) as is_end,
        case when meanings.cause is null then 12 else meanings.months_to_lapse end as months_to_lapse
    from {{ ref('finhealth', 'company_events') }} as events
    left join meanings on events.event = meanings.cause
    where meanings.standing <> 'active' or events.is_failure
),

register_claims as (
    select
        register.company_id,
        'register' as kind,
        register.legal_situation as cause,
        register.registered_on as said_on,
        meanings.standing,
        false as is_end,
        {{ null_of('integer') }} as months_to_lapse
    from {{ table('companies') }} as register
    left join meanings on register.legal_situation = meanings.cause
),

-- A company's last closing date up to the as-of date, and its last one after that.
closings as (
    select
        filings.company_id,
        'accounts' as kind,
        {{ null_of('text') }} as cause,
        max(filings.closing_date) as said_on,
        {{ null_of('text') }} as standing,
        false as is_end,
        {{ null_of('integer') }} as months_to_lapse
    from {{ ref('finhealth', 'stg_filings') }} as filings
    cross join {{ ref('finhealth', 'int_label_settings') }} as settings
    group by filings.company_id, filings.closing_date <= settings.as_of
),

-- Unlike a join, a union lets a filter on a list of companies reach the index of each table.
timeline as (
    select * from event_claims
    union all
    select * from register_claims
    union all
    select * from closings
),

dated as (
    select
        timeline.*,
        settings.as_of,
        max(case when is_end and said_on <= as_of then said_on end) over alike as ended_on,
        min(case when kind = 'event' and not is_end and said_on > as_of then said_on end) over alike as begins_on,
        max(case when kind = 'accounts' and said_on <= as_of then said_on end) over company as last_closing_date,
        max(case when kind = 'accounts' and said_on > as_of then said_on end) over company as later_closing_date
    from timeline
    cross join {{ ref('finhealth', 'int_label_settings') }} as settings
    window alike as (partition by company_id, standing), company as (partition by company_id)
),

judged as (
    select
        dated.company_id,
        dated.cause,
        dated.as_of,
        dated.last_closing_date,
        dated.later_closing_date,
        register.name as company_name,
        register.legal_situation,
        register.registered_on,
        register.country,
        case when dated.kind = 'event' then dated.said_on end as event_date,
        min(dated.begins_on) over (partition by dated.company_id) as later_event_on,
        case
            -- The register gives no date, so it counts whatever the as-of date, unless an event dates it after that.
            when dated.begins_on <= coalesce(dated.said_on, dated.begins_on) then null
            when dated.is_end and dated.said_on > dated.as_of then null
            when dated.said_on <= dated.ended_on then 'active'
            when {{ add_months('dated.said_on', 'dated.months_to_lapse') }} < dated.last_closing_date then 'active'
            when
                register.legal_situation = 'normal' and register.registered_on <= dated.as_of
                and {{ add_months('dated.said_on', 'dated.months_to_lapse') }} < register.registered_on
                then 'active'
            else dated.standing
        end as standing
    from dated
    left join {{ table('companies') }} as register on dated.company_id = register.company_id
    where dated.kind <> 'accounts'
),

graded as (
    select
        *,
        case standing
            when 'failed' then 5
            when 'ceased' then 4
            when 'liquidation' then 3
            when 'reorganising' then 2
            when 'active' then 1
            else 0
        end as gravity
    from judged
),

gravest as (
    {{ first_rows('graded', of_each='company_id', order_by='gravity desc, event_date nulls last, cause') }}
)

select {{ unique_on('company_id') }}
    company_id,
    company_name,
    standing,
    case when standing <> 'active' then event_date end as standing_since,
    case when standing <> 'active' then cause end as standing_cause,
    legal_situation,
    registered_on,
    later_event_on,
    last_closing_date,
    {{ whole_months('last_closing_date + 1', 'as_of + 1') }} as accounts_age_months,
    -- The next year ends twelve months after the last accounts, and Belgian law allows seven more to file.
    -- Other countries have other terms, and get the same age (ours).
    {{ add_months('(last_closing_date + 1)', 19) }} <= as_of as has_stale_accounts,
    as_of,
    country,
    later_closing_date
from gravest

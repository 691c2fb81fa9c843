-- The register says that a company has failed or ended, and not when. Only an event gives the date.
-- A company that has ceased may have failed. A liquidation or a merger matters only where it counts as a failure.
with endings (legal_situation, events, may_be_failure) as (
    values
    ('bankrupt', 'bankruptcy,failure', true),
    ('reorganising', 'bankruptcy,failure,judicial_administration,judicial_reorganisation', true),
    ('in_liquidation', 'liquidation,dissolution', false),
    ('merged_or_split', 'merger', false),
    ('ceased', 'bankruptcy,failure,liquidation,liquidation_closed,dissolution,merger', true)
),

situations as (
    select
        legal_situation,
        {{ comma_list('events') }} as dated_by,
        may_be_failure
    from endings
)

select
    definitions.model,
    companies.company_id
from {{ ref('finhealth', 'stg_companies') }} as companies
inner join situations on companies.legal_situation = situations.legal_situation
cross join {{ ref('finhealth', 'int_label_definitions') }} as definitions
where
    (situations.may_be_failure or {{ have_overlap('situations.dated_by', 'definitions.failure_events') }})
    and not exists (
        select 1 from {{ ref('finhealth', 'company_events') }} as events
        where
            events.company_id = companies.company_id
            and (
                {{ is_element('events.event', 'situations.dated_by') }}
                or {{ is_element('events.event', 'definitions.failure_events') }}
            )
    )
group by definitions.model, companies.company_id

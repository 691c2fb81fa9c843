-- The register says that a company has failed or ended, and not when. Only an event gives the date.
-- A company that has ceased may have failed. A liquidation or a merger matters only where it counts as a failure.
with situations (legal_situation, dated_by, may_be_failure) as (
    values
    ('bankrupt', array['bankruptcy', 'failure'], true),
    ('reorganising', array['bankruptcy', 'failure', 'judicial_administration', 'judicial_reorganisation'], true),
    ('in_liquidation', array['liquidation', 'dissolution'], false),
    ('merged_or_split', array['merger'], false),
    ('ceased', array['bankruptcy', 'failure', 'liquidation', 'liquidation_closed', 'dissolution', 'merger'], true)
)

select
    definitions.model,
    companies.company_id
from {{ ref('finhealth', 'stg_companies') }} as companies
inner join situations on companies.legal_situation = situations.legal_situation
cross join {{ ref('finhealth', 'int_label_definitions') }} as definitions
where
    (situations.may_be_failure or situations.dated_by && definitions.failure_events)
    and not exists (
        select 1 from {{ ref('finhealth', 'company_events') }} as events
        where
            events.company_id = companies.company_id
            and events.event = any(situations.dated_by || definitions.failure_events)
    )
group by definitions.model, companies.company_id

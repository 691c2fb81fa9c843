-- An event such as faillissement, left unmapped, is no failure, so its company would count as a survivor.
-- So would one whose failure has no date.
{{ config(enabled=var.has_var('finhealth_legal_events'), severity='warn') }}
select distinct event
from {{ ref('finhealth', 'company_events') }}
where
    event is null or event_date is null
    or not is_failure and event not in (
        'failure', 'bankruptcy', 'bankruptcy_revoked',
        'judicial_administration', 'judicial_reorganisation', 'reorganisation_ended',
        'dissolution', 'liquidation', 'liquidation_revoked', 'liquidation_closed', 'merger'
    )

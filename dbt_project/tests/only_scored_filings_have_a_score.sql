select
    filing_id,
    model
from {{ ref('finhealth', 'scores') }}
where
    status not in ('scored', 'provisional', 'out_of_scope', 'missing_input')
    or (score is not null) <> (status in ('scored', 'provisional'))

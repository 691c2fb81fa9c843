select
    filing_id,
    model
from {{ ref('scores') }}
where (score is not null) <> (status in ('scored', 'provisional'))

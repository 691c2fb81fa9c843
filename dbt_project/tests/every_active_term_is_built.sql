select distinct model
from {{ ref('finhealth', 'scores') }}
where reasons = 'terms_not_built'

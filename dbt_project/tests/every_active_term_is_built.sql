select distinct model
from {{ ref('scores') }}
where reasons = 'terms_not_built'

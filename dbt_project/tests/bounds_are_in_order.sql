select *
from {{ ref('finhealth', 'winsor_bounds') }}
where (lower_bound <= upper_bound) is not true

select *
from {{ ref('winsor_bounds') }}
where lower_bound > upper_bound

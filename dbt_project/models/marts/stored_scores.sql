-- depends_on: {{ ref('finhealth', 'winsor_bounds') }}
{{ finhealth.store(by_year=true, is_copy=true, has_history=true) }}
select * from {{ ref('finhealth', 'scores') }}

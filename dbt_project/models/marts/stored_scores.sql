-- depends_on: {{ ref('finhealth', 'winsor_bounds') }}
{% do store(by_year=true, is_copy=true, has_history=true) %}
select * from {{ ref('finhealth', 'scores') }}

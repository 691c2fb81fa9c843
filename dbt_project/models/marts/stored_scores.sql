-- depends_on: {{ ref('finhealth', 'winsor_bounds') }}
{% do store('stored_scores', by_year=true, has_history=true) %}
select * from {{ ref('finhealth', 'scores') }}

{% if not is_package() %}-- depends_on: {{ ref('finhealth', 'int_built_parts') }}{% endif %}
{% do store('stored_scores', by_year=true, by_company=true) %}
select * from {{ ref('finhealth', 'financial_health') }}

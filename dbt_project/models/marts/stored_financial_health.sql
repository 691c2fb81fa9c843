{% if not is_package() %}-- depends_on: {{ ref('finhealth', 'int_built_parts') }}{% endif %}
{% do store(by_year=true, is_copy=true) %}
select * from {{ ref('finhealth', 'financial_health') }}

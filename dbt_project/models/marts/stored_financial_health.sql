{% if not finhealth.is_package() %}-- depends_on: {{ ref('finhealth', 'int_built_parts') }}{% endif %}
{% do finhealth.store(by_year=true, is_copy=true) %}
select * from {{ ref('finhealth', 'financial_health') }}

{% if not is_package() %}-- depends_on: {{ ref('finhealth', 'int_built_parts') }}{% endif %}
{% do store(by_year=true, by_model=true, key='fiscal_year, model, model_version, peer_country') %}
{% set hundredths = [] %}
{% for n in range(1, 100) %}{% do hundredths.append(n / 100) %}{% endfor %}
select
    fiscal_year,
    model,
    model_version,
    {{ percentiles('case when higher_is_riskier then -score else score end', hundredths) }} as health,
    peer_country
from {{ ref('finhealth', 'int_version_scores') }}
group by fiscal_year, model, model_version, peer_country
having count(score) >= 10

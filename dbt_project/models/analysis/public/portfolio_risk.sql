-- Debt at risk is that of Soares (2006): the probability of failure times the company's financial debt.
{% set loss = 'coalesce(exposures.loss_given_default, ' ~ finhealth.setting('loss_given_default') ~ ')' %}
{# Below this, a product could underflow. #}
{% set probability = finhealth.at_least('health.probability', '1e-100') %}
select
    exposures.portfolio,
    company_id,
    companies.company_name,
    {{ finhealth.sector_of('broad') }} as sector,
    health.fiscal_year,
    coalesce(health.status, 'no_filing') as status,
    health.reasons,
    health.health_class,
    health.previous_class,
    health.probability,
    exposures.exposure,
    {{ loss }} as loss_given_default,
    exposures.loss_given_default is null as is_loss_assumed,
    {{ probability }} * exposures.exposure * {{ loss }} as expected_loss,
    {{ probability }} * health.financial_debt as debt_at_risk
from {{ finhealth.table('exposures') }} as exposures
left join {{ ref('finhealth', 'stg_companies') }} as companies using (company_id)
left join {{ ref('finhealth', 'company_health') }} as health using (company_id)

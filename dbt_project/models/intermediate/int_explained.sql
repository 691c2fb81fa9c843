-- The flagship's features for each filing that it scores.
{% set form = finhealth.flagship_form() %}
select
    health.filing_id,
    health.company_id,
    health.fiscal_year,
    health.closing_date,
    {{ finhealth.explained_columns(form) | join(', ') }}
from {{ ref('financial_health') }} as health
inner join {{ finhealth.feature_source(form) }} as features using (filing_id, company_id, fiscal_year)
where health.score is not null

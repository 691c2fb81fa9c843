select
    filing_id,
    company_id,
    fiscal_year,
    health.closing_date,
    health.status,
    health.reasons,
    health.score,
    health.probability,
    health.health_class,
    features.sector,
    features.size_class,
    companies.region,
    features.currency,
    features.total_assets,
    features.equity,
    features.financial_debt
from {{ ref('financial_health') }} as health
inner join {{ ref('int_features') }} as features using (filing_id, company_id, fiscal_year)
left join {{ ref('stg_companies') }} as companies using (company_id)

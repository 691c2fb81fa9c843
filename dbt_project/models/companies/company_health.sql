-- Each company's latest filing by the as-of date, with the trend of its class and the company's standing.
{% do store('marts', by_company=true) %}
with newest as (
    {{ latest_filings(ref('finhealth', 'filing_facts')) }}
),

latest as (
    {{ with_risk('newest') }}
)

select
    company_id,
    companies.company_name,
    companies.founded_on,
    companies.legal_situation,
    latest.sector,
    latest.region,
    latest.size_class,
    latest.filing_id,
    latest.fiscal_year,
    latest.closing_date,
    latest.status,
    latest.reasons,
    latest.probability,
    latest.health_class,
    latest.previous_class,
    latest.trend,
    latest.equity,
    latest.financial_debt,
    known.standing,
    known.standing_since,
    known.accounts_age_months,
    known.has_stale_accounts,
    latest.previous_closing_date,
    latest.currency,
    latest.model,
    latest.class_count,
    latest.model_version,
    latest.score,
    latest.class_label,
    latest.outlook,
    latest.previous_model,
    companies.country,
    latest.horizon_days,
    latest.annual_probability,
    latest.assumed_rate,
    case
        when {{ override_holds('overrides', 'latest', 'known') }} then overrides.override_class
        else latest.health_class
    end as final_class
from latest
left join {{ ref('finhealth', 'stg_companies') }} as companies using (company_id)
left join {{ ref('finhealth', 'company_standing') }} as known using (company_id)
left join {{ ref('finhealth', 'int_overrides') }} as overrides using (company_id)

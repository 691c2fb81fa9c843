{% do store('marts', by_company=true) %}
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
    case sign(latest.health_class - latest.previous_class)
        when 1 then 'worse' when 0 then 'same' when -1 then 'better'
    end as trend,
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
    companies.country
from (
    select distinct on (company_id)
        *,
        case when lead(model) over newest_first = model then lead(health_class) over newest_first end as previous_class,
        lead(case when health_class is not null then model end) over newest_first as previous_model,
        lead(closing_date) over newest_first as previous_closing_date
    from {{ ref('finhealth', 'filing_facts') }}
    where closing_date <= (select settings.as_of from {{ ref('finhealth', 'int_label_settings') }} as settings)
    window newest_first as (partition by company_id order by closing_date desc)
    order by company_id asc, closing_date desc
) as latest
left join {{ ref('finhealth', 'stg_companies') }} as companies using (company_id)
left join {{ ref('finhealth', 'company_standing') }} as known using (company_id)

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
    latest.currency
from (
    select
        *,
        lead(health_class) over newest_first as previous_class,
        lead(closing_date) over newest_first as previous_closing_date,
        row_number() over newest_first as recency
    from {{ ref('finhealth', 'filing_facts') }}
    window newest_first as (partition by company_id order by closing_date desc)
) as latest
left join {{ ref('finhealth', 'stg_companies') }} as companies using (company_id)
left join {{ ref('finhealth', 'company_standing') }} as known using (company_id)
where latest.recency = 1

-- Each filing under the model in use that it takes, with the words for its class and its company's region.
{% do store('marts', by_year=true, by_company=true) %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    status,
    reasons,
    score,
    probability,
    health_class,
    sector,
    size_class,
    regions.region,
    currency,
    total_assets,
    equity,
    financial_debt,
    model,
    scored.class_count,
    model_version,
    higher_is_riskier,
    classes.class_label,
    classes.outlook,
    scored.country
from {{ ref('finhealth', 'int_primary') }} as scored
left join {{ ref('finhealth', 'health_classes') }} as classes using (model, model_version, health_class)
left join {{ ref('finhealth', 'int_regions') }} as regions using (company_id)

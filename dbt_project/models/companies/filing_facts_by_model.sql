-- filing_facts under each built version, whichever model is in use.
{{ config(enabled=not is_package()) }}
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
from {{ ref('finhealth', 'int_model_scores') }} as scored
left join {{ ref('finhealth', 'health_classes') }} as classes using (model, model_version, health_class)
left join {{ ref('finhealth', 'int_regions') }} as regions using (company_id)

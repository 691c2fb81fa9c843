-- The rows of filing_facts with all that the commands and reports say of a class. It starts with the columns of
-- financial_health. The caller says under which model to read filing_facts, and adds a WHERE.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    details.company_name,
    status,
    reasons,
    score,
    case when model = 'nbb_2011' then -score end as indicator,
    probability,
    health_class,
    classes.failure_rate_1y,
    classes.failure_rate_2y,
    classes.failure_rate_3y,
    null::text as bounds_source,
    model_version,
    facts.class_label,
    classes.failure_rate_5y,
    classes.failure_rate_10y,
    model,
    facts.class_count,
    facts.outlook,
    -- What is said of it is that this share failed.
    case when coalesce(classes.failures, 1) > 0 then nullif(classes.failure_rate, 0) end as failure_rate,
    own.probability_days as horizon_days,
    facts.higher_is_riskier,
    catalogue.population,
    facts.country,
    own.assumed_rate
from {{ filing_facts }} as facts
left join company_details as details using (company_id)
left join health_classes as classes using (model, model_version, health_class)
left join model_catalogue as catalogue using (model, model_version)
left join model_labels as own using (model, model_version)

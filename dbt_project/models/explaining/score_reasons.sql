-- Each filing's score against that of its year's median company, shared among reasons. int_effects has the rule.
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    reason,
    importance,
    explanation,
    effect,
    value,
    reference_value,
    reference_score,
    reference_source,
    model,
    class_count,
    label,
    unit,
    own_value,
    risk_effect,
    level,
    model_version
from {{ ref('finhealth', 'int_effects') }}
where reference = 'median' and chosen_model = ''

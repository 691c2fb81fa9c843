-- Each filing's score against that of the company's filing before under the same model, shared among reasons.
-- int_effects has the rule.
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
    reference_value as previous_value,
    reference_score as previous_score,
    reference_closing_date as previous_closing_date,
    model,
    class_count,
    label,
    unit,
    own_value,
    risk_effect,
    reference_own_value as previous_own_value,
    level,
    reference_level as previous_level,
    model_version
from {{ ref('finhealth', 'int_effects') }}
where reference = 'previous' and chosen_model = ''

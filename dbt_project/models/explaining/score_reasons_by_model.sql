-- score_reasons under each built version, whichever model is in use.
{{ config(enabled=not is_package()) }}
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
    chosen_model as model,
    class_count,
    label,
    unit,
    own_value,
    risk_effect,
    level,
    chosen_version as model_version
from {{ ref('finhealth', 'int_effects') }}
where reference = 'median' and chosen_model <> ''

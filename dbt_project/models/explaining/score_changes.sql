-- Each filing's score against that of the company's filing before under the same model, shared among reasons.
{% set columns = [
    'filing_id', 'company_id', 'closing_date', 'model', 'class_count', 'higher_is_riskier', 'is_logistic', 'score',
    'linear', 'segment', 'reason_keys', 'used_values', 'own_values', 'levels',
    'factor_reasons', 'factor_partners', 'factor_weights', 'factors',
] %}
{% set lagged = ['closing_date', 'factors', 'used_values', 'own_values', 'levels', 'linear', 'segment'] %}
with against_the_filing_before as (  -- noqa: ST03
    select
        *,
        previous_factors as reference_factors,
        previous_used_values as reference_values,
        previous_linear as reference_linear,
        previous_segment as reference_segment
    from ({{ with_filing_before(
        ref('finhealth', 'int_primary'), columns, lagged, 'score is not null', within=['model'], across_gaps=true
    ) }}) as filings
)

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
    previous_closing_date,
    model,
    class_count,
    label,
    unit,
    own_value,
    risk_effect,
    previous_own_values[number] as previous_own_value,
    level,
    previous_levels[number] as previous_level
from ({{ share_out('against_the_filing_before') }}) as reasons
where previous_closing_date is not null

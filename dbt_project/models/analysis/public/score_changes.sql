-- Each filing's score against that of the company's filing before under the same model, shared among reasons.
with against_the_filing_before as (  -- noqa: ST03
    select
        filing_id,
        company_id,
        fiscal_year,
        closing_date,
        model,
        class_count,
        higher_is_riskier,
        is_logistic,
        score,
        linear,
        segment,
        reason_keys,
        used_values,
        own_values,
        factor_reasons,
        factor_partners,
        factor_weights,
        factors,
        lag(factors) over by_date as reference_factors,
        lag(used_values) over by_date as reference_values,
        lag(own_values) over by_date as previous_own_values,
        lag(linear) over by_date as reference_linear,
        lag(segment) over by_date as reference_segment,
        lag(closing_date) over by_date as previous_closing_date
    from {{ ref('finhealth', 'int_primary') }}
    where score is not null
    window by_date as (partition by company_id, model order by closing_date)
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
    previous_own_values[number] as previous_own_value
from ({{ share_out('against_the_filing_before') }}) as reasons
where previous_closing_date is not null

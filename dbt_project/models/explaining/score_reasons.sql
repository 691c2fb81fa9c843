-- Each filing's score against that of its year's median company, shared among reasons.
with against_the_median as (  -- noqa: ST03
    select
        *,
        segment as reference_segment
    from {{ ref('finhealth', 'int_primary') }}
    where score is not null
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
    reference_value,
    reference_score,
    reference_source,
    model,
    class_count,
    label,
    unit,
    own_value,
    risk_effect,
    level
from ({{ share_out('against_the_median') }}) as reasons

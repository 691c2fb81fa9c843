-- Shares the distance between a filing's score and its reference's among reasons. One row for each reason.
-- Adding and removing 1e-80 turns a far smaller number into 0, so that no product can underflow.
{% set comparison %}
    company_id, closing_date, fiscal_year, filing_id, model, reference, chosen_model, chosen_version
{% endset %}

-- A product a*b moves from a0*b0 by (a - a0)(b + b0)/2 + (b - b0)(a + a0)/2.
-- So each factor gets the mean of its two possible shares (Shapley's).
with factors as (
    select
        *,
        linear - reference_linear as distance,
        case when is_logistic then {{ logistic('linear') }} else linear end as score,
        case when is_logistic then {{ logistic('reference_linear') }} else reference_linear end as reference_score,
        coalesce(
            weight * (own_factor - reference_factor + 1e-80 - 1e-80)
            * coalesce((own_partner + reference_partner) / 2 + 1e-80 - 1e-80, 1),
            0
        ) as factor_share
    from {{ ref('finhealth', 'int_comparisons') }}
    where reference_linear is not null and (weight is not null or factor = 0 and segment <> reference_segment)
),

-- Another segment has other coefficients. What those add is a reason of its own.
shares as (
    select
        *,
        min(factor) over one_reason as first_factor,
        case
            when factor = 0 then distance - sum(factor_share) over all_reasons
            else sum(factor_share) over one_reason
        end as share
    from factors
    window
        one_reason as (
            partition by {{ comparison }}, reason_key
            order by factor rows between unbounded preceding and unbounded following
        ),
        all_reasons as (
            partition by {{ comparison }}
            order by reason_key, factor rows between unbounded preceding and unbounded following
        )
),

-- A logistic score shrinks every share alike, by the slope between the two scores.
effects as (
    select
        *,
        cast(row_number() over (partition by {{ comparison }} order by abs(share) desc, reason_key) as integer)
            as importance,
        (share + 1e-80 - 1e-80) * case
            when not is_logistic then 1
            when abs(distance) > 1e-6 then (score - reference_score + 1e-80 - 1e-80) / distance
            else score * (1 - score) + 1e-80 - 1e-80
        end as effect
    from shares
    where factor = first_factor
),

signed as (
    select
        *,
        case when higher_is_riskier then effect else 0 - effect end as risk_effect
    from effects
)

select
    signed.*,
    words.reason,
    words.label,
    words.unit,
    case
        when risk_effect = 0 and (level is not null or words.unit = 'level') then 'No difference'
        when level is not null then words.label || ' ' || level
        when value is null then words.without
        when reference_value is null then words.restored
        when value > reference_value then words.higher
        when value < reference_value then words.lower
        else 'No difference'
    end
    || case when risk_effect > 0 then ' raises the risk' when risk_effect < 0 then ' lowers the risk' else '' end
        as explanation
from signed
left join {{ ref('finhealth', 'int_reasons') }} as words on signed.reason_key = words.reason_key

-- The share of a debt that is provided for, for each debtor in every bucket, whether or not it owes anything there.
-- It is the probability times the loss given default, and at least the matrix's rate.
-- The probability is 1 for an impaired debtor and beyond 90 days, where IFRS 9 presumes a default (B5.5.37).
{% set ages = [] %}
{% for name, bucket in buckets().items() %}{% do ages.append([text(name), loop.index, bucket.column]) %}{% endfor %}
with lines as (
    select
        debtors.*,
        ages.bucket,
        ages.age,
        ages.owed,
        matrix.rate as matrix_rate,
        case
            when debtors.loss_basis = 'standing' then 'standing'
            when ages.bucket = 'over_90' then 'over_90'
            when debtors.applied_annual_probability is null then 'fallback'
            else debtors.loss_basis
        end as probability_basis,
        case
            when ages.bucket = 'over_90' then 1
            else coalesce(debtors.applied_annual_probability, {{ setting('fallback_probability') }})
        end as line_probability
    from {{ ref('finhealth', 'portfolio_risk') }} as debtors
    {{ unpivot_rows('ages', ['bucket', 'age', 'owed'], ages) }}
    left join {{ table('provision_matrix') }} as matrix on ages.bucket = matrix.bucket
)

select
    *,
    greatest(line_probability * loss_given_default, coalesce(matrix_rate, 0)) as rate,
    case when matrix_rate > line_probability * loss_given_default then 'matrix' else probability_basis end as basis
from lines

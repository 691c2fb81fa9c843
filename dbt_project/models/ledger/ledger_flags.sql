-- The warnings that a debtor's ledger raises in each portfolio, with their severities as in the watchlist (all ours).
with severities as (
    select
        *,
        case
            when overdue_over_90 > 0 then 2
            when overdue_31_60 + overdue_61_90 > 0 then 3
            when overdue_1_30 > 0 then 4
        end as overdue,
        -- Less than half a cent is no breach.
        case when exposure - credit_limit >= 0.005 then 2 end as over_limit
    from {{ ref('finhealth', 'int_balances') }}
)

select
    portfolio,
    company_id,
    customer_id,
    flag,
    severity,
    amount,
    ledger_date
from severities
{{ unpivot_rows('flags', ['flag', 'severity', 'amount'], [
    ["'overdue'", 'overdue', 'overdue_exposure'],
    ["'over_limit'", 'over_limit', 'exposure - credit_limit'],
]) }}
where severity is not null

-- The ledger as it was loaded, before credit notes settle anything. int_open_items has the rules.
select
    portfolio,
    company_id,
    customer_id,
    invoice,
    due_date,
    ledger_date,
    days_past_due,
    bucket,
    amount,
    currency,
    open_amount
from {{ ref('finhealth', 'int_open_items') }}

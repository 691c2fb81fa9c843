-- For each file of exposures, its sum in each currency, and what its debtors owe and are owed.
with debtors as (
    select
        source_number,
        count(*) as debtors,
        coalesce(sum(balance) filter (where balance > 0), 0) as exposure,
        count(*) filter (where balance < 0) as debtors_in_credit,
        coalesce(sum(balance) filter (where balance < 0), 0) as in_credit
    from file_totals
    group by source_number
),

sums as (
    select
        source_number,
        coalesce(currency, current_setting('finhealth.own_currency')) as currency,
        sum(exposure::numeric) as amount,
        count(due_date) as dated_items
    from staged_exposures
    group by 1, 2
)

select
    debtors.*,
    currency,
    amount,
    dated_items,
    amount * worth as converted,
    rate_date,
    ledger_date
from debtors
inner join sums using (source_number)
inner join ledger_rates using (currency)
order by source_number, currency <> current_setting('finhealth.own_currency'), currency

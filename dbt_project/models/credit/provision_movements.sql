-- Why each debtor's provision differs from that of the last close. Every rule here is ours.
-- A close has buckets and no invoices. So each bucket of today is traced back to the oldest debts of the close
-- that were no older than it. What is left of the close was paid, and what is left of today is new.
{% set ages = [] %}
{% for name in buckets() %}{% do ages.append('when ' ~ text(name) ~ ' then ' ~ loop.index) %}{% endfor %}
with today as (
    select
        portfolio,
        company_id,
        customer_id,
        company_name,
        ledger_date,
        age,
        owed,
        rate
    from {{ ref('finhealth', 'int_provision_rates') }}
),

totals as (
    select
        portfolio,
        max(ledger_date) as ledger_date,
        sum(owed) as exposure,
        sum(owed * rate) as provision
    from today
    group by portfolio
),

closes as (
    select
        portfolio,
        closed_on,
        sum(exposure) as exposure,
        sum(provision) as provision
    from {{ table('closed_provisions') }} as closed
    where currency = {{ text(setting('currency')) }}
    group by portfolio, closed_on
),

-- A month that was just closed still shows its own movement, from the close before it.
baselines as (
    select
        closes.portfolio,
        max(closes.closed_on) as since
    from closes
    left join totals on closes.portfolio = totals.portfolio
    where
        totals.ledger_date is null or closes.closed_on < totals.ledger_date
        or (
            closes.closed_on = totals.ledger_date
            and abs(closes.exposure - totals.exposure) + abs(closes.provision - totals.provision) >= 0.005
        )
    group by closes.portfolio
),

-- A union, since a debtor may be on one side only. One that was linked since the close is the same debtor.
sides as (
    select
        portfolio,
        company_id,
        customer_id,
        company_name,
        {{ null_of('text') }} as old_customer_id,
        {{ null_of('text') }} as old_name,
        age,
        owed,
        rate,
        0 as old_owed,
        0 as old_provision
    from today
    union all
    select
        closed.portfolio,
        coalesce(links.company_id, closed.company_id) as company_id,
        {{ null_of('text') }} as customer_id,
        {{ null_of('text') }} as company_name,
        closed.customer_id as old_customer_id,
        closed.company_name as old_name,
        case closed.bucket {{ ages | join(' ') }} end as age,
        0 as owed,
        0 as rate,
        closed.exposure as old_owed,
        closed.provision as old_provision
    from {{ table('closed_provisions') }} as closed
    inner join baselines on closed.portfolio = baselines.portfolio and closed.closed_on = baselines.since
    left join {{ table('customer_links') }} as links
        on closed.portfolio = links.portfolio and closed.company_id = links.debtor_id
),

buckets as (
    select
        portfolio,
        company_id,
        age,
        max(customer_id) as customer_id,
        max(company_name) as company_name,
        max(old_customer_id) as old_customer_id,
        max(old_name) as old_name,
        sum(owed) as owed,
        sum(rate) as rate,
        sum(old_owed) as old_owed,
        sum(old_provision) as old_provision
    from sides
    group by portfolio, company_id, age
),

-- Each side's debts lie end to end on a line, the oldest first.
laid_out as (
    select
        *,
        sum(owed) over oldest_first - owed as older,
        sum(old_owed) over oldest_first - old_owed as old_start,
        sum(old_owed) over debtor as old_total
    from buckets
    window
        debtor as (partition by portfolio, company_id),
        oldest_first as (partition by portfolio, company_id order by age desc)
),

-- No debt grows younger, so a bucket of today slides along the line until it is past the close's older buckets.
placed as (
    select
        *,
        older + max(old_start - older) over (partition by portfolio, company_id order by age desc) as place
    from laid_out
),

-- `kept` is the part of today's bucket that the close had. `left_over` is the part of the close's bucket that today
-- has, in the same bucket or in any older one.
traced as (
    select
        *,
        greatest(least(place + owed, old_total) - place, 0) as kept,
        {% for step in range(buckets() | length) %}
            greatest(
                least(lead(place + owed, {{ step }}, 0) over young_first, old_start + old_owed)
                - greatest(lead(place, {{ step }}, 0) over young_first, old_start),
                0
            ) {{ '+' if not loop.last }}
        {% endfor %}
            as left_over,
        coalesce(old_provision / nullif(old_owed, 0), 0) as old_rate
    from placed
    window young_first as (partition by portfolio, company_id order by age)
),

debtors as (
    select
        portfolio,
        company_id,
        coalesce(max(customer_id), max(old_customer_id)) as customer_id,
        coalesce(max(company_name), max(old_name)) as company_name,
        sum(old_provision) as opening,
        sum((owed - kept) * rate) as new_debts,
        sum((left_over - old_owed) * old_rate) as paid_debts,
        sum((kept - left_over) * rate) as older_debts,
        sum(left_over * (rate - old_rate)) as riskier_debts,
        sum(owed * rate) as closing,
        sum(old_owed) as opening_exposure,
        sum(owed) as exposure
    from traced
    group by portfolio, company_id
)

select
    debtors.portfolio,
    debtors.company_id,
    debtors.customer_id,
    debtors.company_name,
    baselines.since,
    debtors.opening,
    debtors.new_debts,
    debtors.paid_debts,
    debtors.older_debts,
    debtors.riskier_debts,
    debtors.closing,
    debtors.opening_exposure,
    debtors.exposure
from debtors
left join baselines on debtors.portfolio = baselines.portfolio

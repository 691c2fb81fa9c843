-- What each debtor owes in each bucket. Its credit notes settle its oldest items, and a debtor in credit owes 0.
-- The sums are decimals, so that items that cancel leave exactly 0.
{% set columns = buckets().values() | map(attribute='column') | list %}
with items as (
    select *
    from
        {% call computed_once() %}
            select
                *,
                {{ as_decimal('open_amount') }} as value
            from {{ ref('finhealth', 'int_open_items') }}
        {% endcall %} as valued
),

-- Each item repeats its customer's limit, which must count once.
customers as (
    select
        company_id,
        portfolio,
        debtor_customer_id as customer_id,
        max(credit_limit) as credit_limit,
        max(ledger_date) as ledger_date,
        sum(case when amount is not null then coalesce(value, 0) end) as balance,
        {% for name, bucket in buckets().items() %}
        sum(case when bucket = '{{ name }}' and value > 0 then value else 0 end) as {{ bucket.column }},
        {% endfor %}
        sum(case when value < 0 then -value else 0 end) as credit,
        min(loss_given_default) as least_loss,
        max(loss_given_default) as greatest_loss,
        sum(case when value > 0 then open_amount * loss_given_default end) as loss,
        sum(case when value > 0 and loss_given_default is not null then open_amount end) as weight,
        count(amount) - count(value) as items_without_rate,
        count(case when value > 0 and due_date is null and stated_bucket is null then 1 end) as items_without_date
    from items
    group by company_id, portfolio, debtor_id, debtor_customer_id
),

debtors as (
    select
        company_id,
        portfolio,
        {{ distinct_texts('customer_id') }} as customer_id,
        sum(credit_limit) as credit_limit,
        max(ledger_date) as ledger_date,
        sum(balance) as balance,
        {% for column in columns %}
        sum({{ column }}) as {{ column }},
        {% endfor %}
        sum(credit) as credit,
        case
            when min(least_loss) = max(greatest_loss) then min(least_loss)
            else sum(loss) / sum(weight)
        end as loss_given_default,
        cast(sum(items_without_rate) as integer) as items_without_rate,
        cast(sum(items_without_date) as integer) as items_without_date
    from customers
    group by company_id, portfolio
)

select
    company_id,
    portfolio,
    customer_id,
    credit_limit,
    ledger_date,
    loss_given_default,
    cast(case when balance < 0 then 0 else balance end as {{ double() }}) as exposure,
    cast(case when balance < 0 then balance else 0 end as {{ double() }}) as in_credit,
    -- What the credit leaves of a bucket, once it has settled the older ones.
    {% for column in columns %}
    cast(least({{ column }}, greatest({{ columns[loop.index0:] | join(' + ') }} - credit, 0)) as {{ double() }})
        as {{ column }},
    {% endfor %}
    cast(greatest({{ columns[1:] | join(' + ') }} - credit, 0) as {{ double() }}) as overdue_exposure,
    items_without_rate,
    items_without_date
from debtors

-- Each open item with its age and its value. An exposure that has no items is one item, which is not due.
-- An item is aged and converted on the date of its snapshot, else on the as-of date. With no rate it has no value.
{% set no_items = typed("'[{}]'", 'json') %}
with items as (
    select *
    from
        {% call computed_once() %}
            select
                owed.portfolio,
                owed.company_id,
                owed.debtor_id,
                owed.customer_id as debtor_customer_id,
                owed.credit_limit,
                owed.loss_given_default,
                coalesce(owed.snapshot_on, {{ as_of() }}) as ledger_date,
                coalesce({{ json_text('item.value', 'customer_id') }}, owed.customer_id) as customer_id,
                coalesce({{ json_text('item.value', 'invoice') }}, owed.invoice) as invoice,
                coalesce({{ typed(json_text('item.value', 'due_date'), 'date') }}, owed.due_date) as due_date,
                coalesce({{ json_text('item.value', 'bucket') }}, owed.bucket) as stated_bucket,
                coalesce({{ typed(json_text('item.value', 'amount'), 'double') }}, owed.exposure) as amount,
                coalesce({{ json_text('item.value', 'currency') }}, owed.currency, {{ text(setting('currency')) }})
                    as currency
            from {{ ref('finhealth', 'int_exposures') }} as owed
            {{ json_elements('item', 'coalesce(owed.items, ' ~ no_items ~ ')') }}
        {% endcall %} as unpacked
)

select
    *,
    {{ days_between('due_date', 'ledger_date') }} as days_past_due,
    case
        when nullif(stated_bucket, '') in ({{ text_list(buckets()) }}) then stated_bucket
        when due_date is null then 'not_due'
        {% for name, bucket in buckets().items() if bucket.last_day is not none %}
        when {{ days_between('due_date', 'ledger_date') }} <= {{ bucket.last_day }} then '{{ name }}'
        {% endfor %}
        else 'over_90'
    end as bucket,
    amount * {{ worth_of('items.currency', 'items.ledger_date') }} as open_amount
from items

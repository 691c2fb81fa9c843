-- Each exposure under its company: the one that `finhealth match` linked its debtor to, else the debtor itself.
-- Unlike an outer join, a union lets a filter on the company reach the indexes.
-- A user's own table may have a row for each open item. Ours has one for each debtor, with its items inside.
{% set of_no_item %}
{{ null_of('text') }} as invoice, {{ null_of('date') }} as due_date, {{ null_of('text') }} as bucket,
    {{ null_of('text') }} as currency
{% endset %}
{% set columns %}
    owed.portfolio, owed.company_id as debtor_id, owed.customer_id, owed.exposure, owed.loss_given_default,
    owed.credit_limit, owed.snapshot_on, owed.items,
    {{ 'owed.invoice, owed.due_date, owed.bucket, owed.currency' if is_package() else of_no_item }}
{% endset %}
select
    links.company_id,
    {{ columns | trim }}
from {{ table('exposures') }} as owed
inner join {{ table('customer_links') }} as links
    on owed.portfolio = links.portfolio and owed.company_id = links.debtor_id
union all
select
    owed.company_id,
    {{ columns | trim }}
from {{ table('exposures') }} as owed
where
    not exists (
        select 1 from {{ table('customer_links') }} as links
        where links.portfolio = owed.portfolio and links.debtor_id = owed.company_id
    )

-- A new event or a new day may change labels in any year. Comparing these sums tells in which, and only the
-- stored backtests of those years are computed again. Only our own tables, on PostgreSQL, are refreshed by year.
{{ config(enabled=not is_package()) }}
{% do store('marts') %}
select
    fiscal_year,
    sum(hashint8extended(filing_id, hashtext(model) + cast(outcome as bigint))) as digest
from {{ ref('finhealth', 'int_own_labels') }}
inner join {{ ref('finhealth', 'int_shared_labels') }} using (labelled_as)
group by fiscal_year

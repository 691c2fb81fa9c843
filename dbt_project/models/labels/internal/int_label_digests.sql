-- A new event or a new day may change labels in any year. Comparing these sums tells in which, and only the
-- stored backtests of those years are computed again. Only our own tables, on PostgreSQL, are refreshed by year.
{{ config(enabled=not is_package()) }}
{% do store('marts') %}
with digests as (
    select
        labelled_as,
        fiscal_year,
        sum(hashint8extended(filing_id, cast(outcome as bigint))) as digest
    from {{ ref('finhealth', 'int_own_labels') }}
    group by labelled_as, fiscal_year
)

select
    fiscal_year,
    digest,
    model
from digests
inner join {{ ref('finhealth', 'int_shared_labels') }} using (labelled_as)

-- The population stability index: the sum of (p - q) ln(p / q) over the deciles of the year before,
-- and one more bin for the unknown values.
-- Each year's shares are read from its 200 quantiles, so they are exact to half a per cent.
{% set enough = 10 * setting('minimum_peers') %}
with spreads as (
    select
        cast(null as text) as model,
        subject,
        fiscal_year,
        quantiles,
        known,
        filings
    from {{ ref('finhealth', 'int_feature_spreads') }}
    union all
    select
        model,
        'score' as subject,
        fiscal_year,
        quantiles,
        known,
        filings
    from {{ ref('finhealth', 'int_score_spreads') }}
)

select
    now.model,
    now.subject,
    now.fiscal_year,
    case
        when least(now.filings, coalesce(before.filings, 0), greatest(now.known, before.known)) >= {{ enough }}
            then sum((bins.p - bins.q) * ln(bins.p / bins.q))
    end as value
from spreads as now
left join spreads as before
    on
        now.fiscal_year = before.fiscal_year + 1
        and now.subject = before.subject
        and coalesce(now.model, '') = coalesce(before.model, '')
cross join
    lateral (
        -- Half a quantile stands in for an empty bin. A common value on an edge, as of a dummy, has its own bin.
        select
            greatest(sum(share_now), 0.0025) as p,
            greatest(sum(share_before), 0.0025) as q
        from (
            select
                unnest(now.quantiles) as value,
                cast(now.known as float8) / now.filings / 200 as share_now,
                0 as share_before
            union all
            select
                unnest(before.quantiles),
                0 as share_now,
                cast(before.known as float8) / before.filings / 200
            union all
            select
                null as value,
                1 - cast(now.known as float8) / now.filings,
                1 - cast(before.known as float8) / before.filings
        ) as pooled
        group by
            value is null,
            width_bucket(value, array(
                select before.quantiles[n] from generate_series(20, 180, 20) as n
                where before.known > 0
            )),
            value = any(array(
                select before.quantiles[n] from generate_series(20, 180, 20) as n
                where before.quantiles[n] in (before.quantiles[n - 5], before.quantiles[n + 5])
            ))
    ) as bins
-- A score has a row in every year. A feature needs a year before, and enough known values in one of the two.
where now.model is not null or (before.filings > 0 and greatest(now.known, before.known) >= {{ enough }})
group by now.model, now.subject, now.fiscal_year, now.known, now.filings, before.known, before.filings

-- The population stability index: the sum of (p - q) ln(p / q) over the deciles of the year before.
-- Each year's shares are read from its 200 quantiles, so they are exact to half a per cent.
{% set features = finhealth.feature_catalogue() %}
{% set names = [] %}
{% for name, feature in features.items() if feature.origin in ('built_in', 'extra', 'custom') %}
    {% do names.append(name) %}
{% endfor %}
{% set grid = 'array(select (n - 0.5) / cast(200 as float8) from generate_series(1, 200) as n)' %}
{% set enough = 10 * finhealth.setting('minimum_peers') %}
with spreads as (
    select cast(null as text) as model, subject, fiscal_year, quantiles
    from (
        select
            {% for name in names -%}
                case when count({{ features[name].column }}) >= {{ enough }} then percentile_disc({{ grid }})
                within group (order by cast({{ features[name].column }} as float8)) end as q{{ loop.index }},
            {% endfor -%}
            fiscal_year
        from {{ ref('finhealth', 'int_custom_features') }}
        group by fiscal_year
    ) as by_year
    cross join lateral (
        values {% for name in names %}('{{ name }}', q{{ loop.index }}){{ ', ' if not loop.last }}{% endfor %}
    ) as features (subject, quantiles)
    union all
    select model, 'score', fiscal_year, percentile_disc({{ grid }}) within group (order by score)
    from {{ ref('finhealth', 'scores') }}
    group by model, fiscal_year
    having count(score) >= {{ enough }}
)

select now.model, now.subject, now.fiscal_year, sum((bins.p - bins.q) * ln(bins.p / bins.q)) as value
from spreads as now
inner join spreads as before
    on
        now.fiscal_year = before.fiscal_year + 1
        and now.subject = before.subject
        and coalesce(now.model, '') = coalesce(before.model, '')
cross join lateral (
    -- Half a quantile stands in for an empty bin. A common value on an edge, as of a dummy, has its own bin.
    select
        cast(greatest(count(*) filter (where is_now), 0.5) / 200 as float8) as p,
        cast(greatest(count(*) filter (where not is_now), 0.5) / 200 as float8) as q
    from (
        select true as is_now, unnest(now.quantiles) as value
        union all
        select false, unnest(before.quantiles)
    ) as pooled
    group by
        width_bucket(value, array(select before.quantiles[n] from generate_series(20, 180, 20) as n)),
        value = any(array(select before.quantiles[n] from generate_series(20, 180, 20) as n
        where before.quantiles[n] in (before.quantiles[n - 5], before.quantiles[n + 5])))
) as bins
where now.quantiles is not null and before.quantiles is not null
group by now.model, now.subject, now.fiscal_year

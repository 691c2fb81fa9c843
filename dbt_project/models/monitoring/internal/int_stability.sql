-- The population stability index: the sum of (p - q) ln(p / q) over the deciles of the year before,
-- and one more bin for the unknown values.
-- Each year's shares are read from its 200 quantiles, so they are exact to half a per cent.
-- The counts are passed on, so that `monitoring` need not compute the scores again for them.
{% set enough = 10 * setting('minimum_peers') %}
{% set edges, common_edges = [], [] %}
{% for place in range(20, 200, 20) %}
{% set edge = element_of('earlier.quantiles', place) %}
{% set nearby = element_of('earlier.quantiles', place - 5) ~ ', ' ~ element_of('earlier.quantiles', place + 5) %}
{% do edges.append(edge) %}
{% do common_edges.append('case when ' ~ edge ~ ' in (' ~ nearby ~ ') then ' ~ edge ~ ' end') %}
{% endfor %}
with spreads as (
    select
        {{ null_of('text') }} as model,
        subject,
        fiscal_year,
        quantiles,
        known,
        filings,
        0 as provisional
    from {{ ref('finhealth', 'int_feature_spreads') }}
    union all
    select
        model,
        'score' as subject,
        fiscal_year,
        quantiles,
        known,
        filings,
        provisional
    from {{ ref('finhealth', 'int_score_spreads') }}
),

-- A score has a row in every year. A feature needs a year before, and enough known values in one of the two.
pairs as (  -- noqa: ST03
    select
        later.model,
        later.subject,
        later.fiscal_year,
        later.known,
        later.filings,
        later.provisional,
        least(later.filings, coalesce(earlier.filings, 0), greatest(later.known, earlier.known)) as fewest,
        later.quantiles as quantiles_now,
        earlier.quantiles as quantiles_before,
        cast(later.known as {{ double() }}) / later.filings as known_now,
        cast(earlier.known as {{ double() }}) / earlier.filings as known_before,
        case when earlier.known > 0 then {{ array_of(edges) }} end as edges,
        {{ array_of(common_edges) }} as common_edges
    from spreads as later
    left join spreads as earlier
        on
            later.fiscal_year = earlier.fiscal_year + 1
            and later.subject = earlier.subject
            and coalesce(later.model, '') = coalesce(earlier.model, '')
    where
        later.model is not null
        or (earlier.filings > 0 and greatest(later.known, earlier.known) >= {{ enough }})
),

-- Place 201 lies beyond the quantiles, so its value is NULL. It stands for all the unknown values.
pooled as (
    select
        pairs.*,
        years.value,
        years.share_now,
        years.share_before
    from {% call computed_once() %}select * from pairs{% endcall %} as pairs
    cross join ({{ integers(1, 201) }}) as places
    {{ unpivot_rows('years', ['value', 'share_now', 'share_before'], [
        [element_of('quantiles_now', 'n'), 'case when n = 201 then 1 - known_now else known_now / 200 end', 0],
        [element_of('quantiles_before', 'n'), 0, 'case when n = 201 then 1 - known_before else known_before / 200 end'],
    ]) }}
),

-- Half a quantile stands in for an empty bin. A common value on an edge, as of a dummy, has its own bin.
bins as (
    select
        model,
        subject,
        fiscal_year,
        known,
        filings,
        provisional,
        fewest,
        greatest(sum(share_now), 0.0025) as p,
        greatest(sum(share_before), 0.0025) as q
    from pooled
    group by
        model, subject, fiscal_year, known, filings, provisional, fewest,
        value is null,
        {{ count_up_to('value', 'edges') }},
        coalesce({{ is_element('value', 'common_edges') }}, false)
)

select
    model,
    subject,
    fiscal_year,
    case when fewest >= {{ enough }} then sum((p - q) * ln(p / q)) end as value,
    known,
    filings,
    provisional
from bins
group by model, subject, fiscal_year, known, filings, provisional, fewest

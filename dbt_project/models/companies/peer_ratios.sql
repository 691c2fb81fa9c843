select
    features.filing_id,
    features.company_id,
    features.fiscal_year,
    features.closing_date,
    ratios.ratio,
    ratios.value,
    features.sector,
    coalesce(peers.peers, 0) as peers,
    coalesce(peers.peers, 0) < {{ setting('minimum_peers') }} as is_small_group,
    peers.lower_quartile,
    peers.median,
    peers.upper_quartile,
    paper.paper_lower_quartile,
    paper.paper_median,
    paper.paper_upper_quartile,
    cast({{ setting('minimum_peers') }} as integer) as minimum_peers,
    features.country
from {{ ref('finhealth', 'int_ratios') }} as features
cross join
    lateral (
        values
        {% for name in winsorised_ratios('vivet_2011') -%}
            ('{{ name }}', features.raw_{{ name }}){{ ',' if not loop.last }}
        {% endfor %}
    ) as ratios (ratio, value)
left join {{ ref('finhealth', 'sector_quartiles') }} as peers
    on
        features.fiscal_year = peers.fiscal_year and features.peer_country = peers.peer_country
        and features.sector = peers.sector and ratios.ratio = peers.ratio
left join (
    select
        subject,
        max(case when measure = 'p25' then value end) as paper_lower_quartile,
        max(case when measure = 'p50' then value end) as paper_median,
        max(case when measure = 'p75' then value end) as paper_upper_quartile
    from {{ table('paper_benchmarks') }} as published
    where annex = 3
    group by subject
) as paper on ratios.ratio = paper.subject and features.peer_country = 'BE'

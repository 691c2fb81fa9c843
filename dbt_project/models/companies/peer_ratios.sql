-- Each filing's ratios beside the quartiles of its sector, and for a Belgian filing those of Vivet (2011), annex 3.
{% set each_ratio = [] %}
{% for name in winsorised_ratios('vivet_2011') %}
    {% do each_ratio.append([text(name), 'raw_' ~ name]) %}
{% endfor %}
with own as (
    select
        filing_id,
        company_id,
        fiscal_year,
        closing_date,
        sector,
        country,
        peer_country,
        ratio,
        value
    from {{ ref('finhealth', 'int_ratios') }}
    {{ unpivot_rows('ratios', ['ratio', 'value'], each_ratio) }}
),

paper as (
    select
        subject as ratio,
        max(case when measure = 'p25' then value end) as lower_quartile,
        max(case when measure = 'p50' then value end) as median,
        max(case when measure = 'p75' then value end) as upper_quartile
    from {{ table('paper_benchmarks') }} as published
    where annex = 3
    group by subject
)

select
    own.filing_id,
    own.company_id,
    own.fiscal_year,
    own.closing_date,
    own.ratio,
    own.value,
    own.sector,
    coalesce(peers.peers, 0) as peers,
    coalesce(peers.peers, 0) < {{ setting('minimum_peers') }} as is_small_group,
    peers.lower_quartile,
    peers.median,
    peers.upper_quartile,
    paper.lower_quartile as paper_lower_quartile,
    paper.median as paper_median,
    paper.upper_quartile as paper_upper_quartile,
    cast({{ setting('minimum_peers') }} as integer) as minimum_peers,
    own.country
from own
left join {{ ref('finhealth', 'sector_quartiles') }} as peers
    on
        own.fiscal_year = peers.fiscal_year and own.peer_country = peers.peer_country
        and own.sector = peers.sector and own.ratio = peers.ratio
left join paper on own.ratio = paper.ratio and own.peer_country = 'BE'

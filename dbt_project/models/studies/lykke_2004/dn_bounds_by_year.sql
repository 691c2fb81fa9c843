{% do store(study='lykke_2004', key='fiscal_year, peer_country') %}
select
    {{ bounds_as_columns(winsorised_ratios('lykke_2004')) }},
    count(source_year) < count(*) as no_bounds,
    peer_country
from {{ ref('finhealth', 'dn_bounds') }}
group by fiscal_year, peer_country

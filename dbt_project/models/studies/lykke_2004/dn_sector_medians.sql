-- The activities outside the paper's six sectors share one median (ours).
{% do store(by_year=true, study='lykke_2004', key='fiscal_year, dn_sector, peer_country') %}
select
    fiscal_year,
    dn_sector,
    percentile_cont(0.5) within group (order by {{ ratio('operating_result', 'total_assets') }})
        as median_return,
    peer_country
from {{ ref('finhealth', 'int_lykke_population') }}
where dn_exclusions is null and dn_sector is not null and operating_result + total_assets is not null
group by fiscal_year, dn_sector, peer_country
having count(*) >= {{ setting('minimum_peers') }}

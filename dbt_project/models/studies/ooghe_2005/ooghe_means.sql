-- The yearly means by which ratios 1 and 2 are divided. Each country and currency has its own (ours).
{% do store(by_year=true, study='ooghe_2005', key='fiscal_year, peer_country, currency') %}
select
    fiscal_year,
    {{ mean('value_added / employees') }} as mean_value_added,
    {{ mean('staff_costs / employees') }} as mean_staff_costs,
    peer_country,
    currency
from {{ ref('finhealth', 'int_common') }}
where companies_exclusions is null and employees > 0
group by fiscal_year, peer_country, currency

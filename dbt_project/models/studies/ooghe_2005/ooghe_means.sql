-- The yearly means by which ratios 1 and 2 are divided.
{% do store(by_year=true, waits_for='model', needed_by='ooghe_[a-z_]+_per_employee', key='fiscal_year') %}
select
    fiscal_year,
    avg(value_added / employees) as mean_value_added,
    avg(staff_costs / employees) as mean_staff_costs
from {{ ref('finhealth', 'int_common') }}
where companies_exclusions is null and employees > 0
group by fiscal_year

-- Which companies are in the worst classes now? Those that have already failed or ceased are left out.
select
    company_id,
    company_name,
    fiscal_year,
    health_class,
    probability,
    standing,
    accounts_age_months
from finhealth.company_health
where health_class is not null and coalesce(standing, 'active') not in ('failed', 'ceased')
order by probability desc nulls last
limit 20;

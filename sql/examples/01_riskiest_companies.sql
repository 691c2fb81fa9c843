-- Which companies are in the worst classes now?
select company_id, company_name, fiscal_year, health_class, probability
from finhealth.company_health
where health_class is not null
order by probability desc
limit 20;

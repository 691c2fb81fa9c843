-- Who fell by two classes or more?
select company_id, company_name, previous_class, health_class
from finhealth.company_health
where health_class - previous_class >= 2
order by health_class desc;

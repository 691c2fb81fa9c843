-- Who fell by two classes or more?
select
    company_id,
    company_name,
    previous_closing_date,
    previous_class,
    closing_date,
    health_class,
    standing
from finhealth.company_health
where health_class - previous_class >= 2
order by health_class desc;

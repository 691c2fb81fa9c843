-- Does the flagship still work on my companies?
select fiscal_year, measure, value, light
from finhealth.monitoring
where model = 'nbb_2011'
order by measure, fiscal_year;

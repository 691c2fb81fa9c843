-- Does the flagship still work on my companies?
select
    fiscal_year,
    measure,
    value,
    light,
    label,
    horizon_days,
    in_sample
from finhealth.monitoring
where model = 'nbb_2011'
order by measure, fiscal_year;

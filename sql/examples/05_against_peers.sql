-- Where is a company outside the middle half of its sector?
select
    fiscal_year,
    ratio,
    value,
    lower_quartile,
    upper_quartile,
    is_small_group
from finhealth.peer_ratios
where company_id = 'DEMO-2' and value not between lower_quartile and upper_quartile;

-- What moved a company's score since the year before?
select fiscal_year, reason, previous_value, value, effect
from finhealth.score_changes
where company_id = 'DEMO-2' and effect <> 0
order by fiscal_year, importance;

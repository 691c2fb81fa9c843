-- What moved a company's score since its previous scored filing?
select
    fiscal_year,
    previous_closing_date,
    reason,
    previous_value,
    value,
    effect
from finhealth.score_changes
where company_id = 'DEMO-2' and effect <> 0
order by fiscal_year, importance;

-- Why does a company have its class?
select
    fiscal_year,
    explanation,
    effect
from finhealth.score_reasons
where company_id = 'DEMO-2' and importance <= 3
order by fiscal_year, importance;

-- In which sectors is most debt at risk, and how many jobs?
select
    country,
    fiscal_year,
    model,
    member as sector,
    filings,
    mean_probability,
    horizon_days,
    debt_at_risk,
    currency,
    debt_at_risk / nullif(financial_debt, 0) as share_of_debt,
    staff_at_risk,
    assumed_rate
from finhealth.population_risk
where dimension = 'sector'
order by country asc, fiscal_year desc, model asc, debt_at_risk desc nulls last;

-- Which of my debtors are on the watchlist? The gravest come first.
select
    portfolio,
    company_id,
    exposure,
    string_agg(flag, ', ' order by severity) as flags
from finhealth.portfolio_risk
inner join finhealth.watchlist using (company_id)
group by portfolio, company_id, exposure
order by min(severity) asc, exposure desc;

-- Where do I stand to lose most? Exposures with no score come first.
select portfolio, company_id, exposure, health_class, expected_loss, status
from finhealth.portfolio_risk
order by expected_loss desc nulls first
limit 20;

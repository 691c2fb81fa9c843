-- Where do I stand to lose most? Exposures with no figure come first.
select
    portfolio,
    company_id,
    exposure,
    health_class,
    expected_loss,
    loss_basis,
    standing,
    status
from finhealth.portfolio_risk
order by expected_loss desc nulls first
limit 20;

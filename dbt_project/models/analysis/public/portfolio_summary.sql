select
    risk.portfolio,
    members.dimension,
    members.member,
    count(*) as companies,
    sum(risk.exposure) as exposure,
    sum(risk.exposure) / nullif(sum(sum(risk.exposure)) over whole, 0) as share,
    coalesce(sum(risk.exposure) filter (where risk.expected_loss is null), 0) as unscored_exposure,
    sum(risk.expected_loss) as expected_loss,
    sum(risk.debt_at_risk) as debt_at_risk,
    max(risk.exposure) / nullif(sum(risk.exposure), 0) as largest_share,
    sum(risk.exposure ^ 2) / nullif(sum(risk.exposure) ^ 2, 0) as herfindahl_index,
    count(*) - count(risk.debt_at_risk) as companies_without_debt_at_risk,
    coalesce(sum(risk.exposure) filter (where risk.loss_basis = 'standing'), 0) as impaired_exposure,
    coalesce(sum(risk.expected_loss) filter (where risk.loss_basis = 'standing'), 0) as impaired_loss,
    coalesce(sum(risk.exposure) filter (where risk.loss_basis = 'stale_score'), 0) as stale_exposure
from {{ ref('finhealth', 'portfolio_risk') }} as risk
cross join
    lateral (
        values
        ('all', 'all'),
        ('class', coalesce(nullif(risk.standing, 'active'), cast(risk.health_class as text), 'no class')),
        ('sector', coalesce(risk.sector, 'unknown'))
    ) as members (dimension, member)
group by risk.portfolio, members.dimension, members.member
window whole as (partition by risk.portfolio, members.dimension)

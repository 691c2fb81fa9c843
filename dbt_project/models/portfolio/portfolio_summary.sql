-- The classes of two models are never added up. Other groups may hold debtors of several.
-- Only a portfolio with a debtor from abroad has rows by country.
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
    coalesce(sum(risk.exposure) filter (where risk.loss_basis = 'stale_score'), 0) as stale_exposure,
    string_agg(distinct risk.model, ',' order by risk.model) as model,
    case
        when
            count(risk.horizon_days) = count(*) filter (where risk.loss_basis in ('score', 'stale_score'))
            and min(risk.horizon_days) = max(risk.horizon_days)
            then min(risk.horizon_days)
    end as horizon_days,
    coalesce(sum(risk.exposure) filter (where risk.loss_basis = 'no_probability'), 0) as no_probability_exposure,
    cast({{ text(setting('currency')) }} as text) as currency,
    (select settings.as_of from {{ ref('finhealth', 'int_label_settings') }} as settings) as as_of
from (
    select
        *,
        bool_or(country <> 'BE') over (partition by portfolio) as reaches_abroad
    from {{ ref('finhealth', 'portfolio_risk') }}
) as risk
cross join
    lateral (
        values
        ('all', 'all', null),
        (
            'class', coalesce(nullif(risk.standing, 'active'), cast(risk.health_class as text), 'no class'),
            case when nullif(risk.standing, 'active') is null and risk.health_class is not null then risk.model end
        ),
        ('sector', coalesce(risk.sector, 'unknown'), null),
        ('country', {{ peer_country('risk') }}, null)
    ) as members (dimension, member, scale)
where members.dimension <> 'country' or risk.reaches_abroad
group by risk.portfolio, members.dimension, members.member, members.scale
window whole as (partition by risk.portfolio, members.dimension)

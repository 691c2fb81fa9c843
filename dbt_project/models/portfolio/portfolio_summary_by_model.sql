-- The classes of two models are never added up. Other groups may hold debtors of several.
-- Only a portfolio with a debtor from abroad has rows by country.
{% do config(schema='internal') if is_package() %}
with debtors as (
    select
        *,
        coalesce(nullif(standing, 'active'), cast(health_class as {{ type_name('text') }}), 'no class') as class_group,
        case when nullif(standing, 'active') is null and health_class is not null then model end as model_of_class,
        bool_or(country <> 'BE') over (partition by chosen_model, chosen_version, portfolio) as reaches_abroad
    from {{ ref('finhealth', 'portfolio_risk_by_model') }}
),

-- Each debtor once for each dimension.
members as (
    select *
    from debtors
    {{ unpivot_rows('grouped', ['dimension', 'member', 'scale'], [
        ["'all'", "'all'", null_of('text')],
        ["'class'", 'class_group', 'model_of_class'],
        ["'sector'", "coalesce(sector, 'unknown')", null_of('text')],
        ["'country'", peer_country('debtors'), null_of('text')],
    ]) }}
    where dimension <> 'country' or reaches_abroad
)

select
    portfolio,
    dimension,
    member,
    count(*) as companies,
    sum(exposure) as exposure,
    sum(exposure) / nullif(sum(sum(exposure)) over whole, 0) as share,
    coalesce(sum(exposure) filter (where expected_loss is null), 0) as unscored_exposure,
    sum(expected_loss) as expected_loss,
    sum(debt_at_risk) as debt_at_risk,
    max(exposure) / nullif(sum(exposure), 0) as largest_share,
    sum(power(exposure, 2)) / nullif(power(sum(exposure), 2), 0) as herfindahl_index,
    count(*) - count(debt_at_risk) as companies_without_debt_at_risk,
    coalesce(sum(exposure) filter (where loss_basis = 'standing'), 0) as impaired_exposure,
    coalesce(sum(expected_loss) filter (where loss_basis = 'standing'), 0) as impaired_loss,
    coalesce(sum(exposure) filter (where loss_basis in ('stale_score', 'class_rate') and has_stale_accounts), 0)
        as stale_exposure,
    {{ distinct_texts('model') }} as model,
    case
        when
            count(horizon_days) = count(*) filter (where loss_basis <> 'standing' and expected_loss is not null)
            and min(horizon_days) = max(horizon_days)
            then min(horizon_days)
    end as horizon_days,
    coalesce(sum(exposure) filter (where loss_basis = 'no_probability'), 0) as no_probability_exposure,
    cast({{ text(setting('currency')) }} as {{ type_name('text') }}) as currency,
    {{ as_of() }} as as_of,
    chosen_model,
    chosen_version,
    sum(annual_expected_loss) as annual_expected_loss,
    coalesce(sum(exposure) filter (where annual_expected_loss is null), 0) as no_annual_loss_exposure,
    coalesce(
        sum(exposure) filter (where assumed_rate is not null and loss_basis in ('score', 'stale_score', 'override')), 0
    ) as indicative_exposure
from members
group by chosen_model, chosen_version, portfolio, dimension, member, scale
window whole as (partition by chosen_model, chosen_version, portfolio, dimension)

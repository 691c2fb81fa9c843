-- The totals of each portfolio under the models in use. portfolio_summary_by_model has the rules.
select
    portfolio,
    dimension,
    member,
    companies,
    exposure,
    share,
    unscored_exposure,
    expected_loss,
    debt_at_risk,
    largest_share,
    herfindahl_index,
    companies_without_debt_at_risk,
    impaired_exposure,
    impaired_loss,
    stale_exposure,
    model,
    horizon_days,
    no_probability_exposure,
    currency,
    as_of,
    annual_expected_loss,
    no_annual_loss_exposure,
    indicative_exposure
from {{ ref('finhealth', 'portfolio_summary_by_model') }}
where chosen_model = '' and chosen_version = 0

-- Debt at risk is that of Soares (2006): the probability of failure times the company's financial debt.
-- A score is for a going concern. Any other debtor counts with a probability of 1, except one that merged,
-- whose debts passed to a successor that we don't know (ours).
-- An override to a worse class never lowers the model's probability, nor does one to a better class raise it.
{% do config(schema='internal') if is_package() %}
{% set is_by_risk = "loss_basis in ('score', 'stale_score', 'class_rate', 'override')" %}
{% set holds = override_holds('overrides', 'health', 'known') %}
with latest as (
    select {{ unique_on('chosen_model, chosen_version, company_id') }} *
    from {{ ref('finhealth', 'int_chosen_health') }}
    where {{ is_debtor() }}
),

health as (
    {{ with_risk('latest') }}
),

known as (
    select * from {{ ref('finhealth', 'company_standing') }}
    where {{ is_debtor() }}
),

debtors as (
    select
        choices.chosen_model,
        choices.chosen_version,
        exposures.*,
        companies.company_name,
        companies.sector,
        companies.country,
        health.fiscal_year,
        coalesce(health.status, 'no_filing') as status,
        health.reasons,
        health.health_class,
        health.previous_class,
        health.probability,
        {% for column in ['risk', 'annual_probability'] -%}
            case
                when not {{ holds }} or overrides.override_class = health.health_class then health.{{ column }}
                when overrides.{{ column }} is null then null
                when overrides.override_class > health.health_class
                    then greatest(overrides.{{ column }}, health.{{ column }})
                else least(overrides.{{ column }}, health.{{ column }})
            end as final_{{ column }},
        {% endfor -%}
        case when {{ holds }} then overrides.horizon_days else health.horizon_days end as horizon_days,
        health.annual_probability,
        case when {{ holds }} then overrides.assumed_rate else health.assumed_rate end as assumed_rate,
        case when {{ holds }} then overrides.override_class else health.health_class end as final_class,
        coalesce(exposures.loss_given_default, {{ setting('loss_given_default') }}) as lost_share,
        exposures.loss_given_default is null as is_loss_assumed,
        case when health.currency = 'EUR' then health.financial_debt end as debt_in_euros,
        known.standing,
        known.standing_since,
        known.last_closing_date as closing_date,
        known.later_closing_date,
        known.accounts_age_months,
        known.has_stale_accounts,
        health.model,
        health.model_version,
        health.class_count,
        health.outlook,
        case
            when known.standing_cause in ('merger', 'merged_or_split') then 'merged'
            when known.standing <> 'active' then 'standing'
            when {{ holds }} then 'override'
            when health.score is null then 'no_score'
            when health.risk is null then 'no_probability'
            when health.probability is null then 'class_rate'
            when known.has_stale_accounts then 'stale_score'
            else 'score'
        end as loss_basis
    from {{ ref('finhealth', 'int_balances') }} as exposures
    cross join {{ ref('finhealth', 'int_choices') }} as choices
    left join {{ ref('finhealth', 'int_companies') }} as companies using (company_id)
    left join health using (chosen_model, chosen_version, company_id)
    left join known using (company_id)
    left join {{ ref('finhealth', 'int_override_risks') }} as overrides using (company_id)
),

weighed as (
    select
        *,
        case
            when loss_basis = 'standing' then 1
            -- Below this, a product could underflow.
            when {{ is_by_risk }} then {{ at_least('final_risk', 1e-100) }}
        end as applied_probability,
        case
            when loss_basis = 'standing' then 1
            when {{ is_by_risk }} then {{ at_least('final_annual_probability', 1e-100) }}
        end as applied_annually
    from debtors
)

select
    portfolio,
    company_id,
    company_name,
    sector,
    fiscal_year,
    status,
    reasons,
    health_class,
    previous_class,
    probability,
    exposure,
    lost_share as loss_given_default,
    is_loss_assumed,
    applied_probability * exposure * lost_share as expected_loss,
    applied_probability * debt_in_euros as debt_at_risk,
    standing,
    standing_since,
    loss_basis,
    applied_probability,
    closing_date,
    accounts_age_months,
    has_stale_accounts,
    model,
    class_count,
    case when {{ is_by_risk }} then horizon_days end as horizon_days,
    outlook,
    case loss_basis
        when 'no_probability'
            then model || ' gives no probability. Load failures, and run finhealth calibrate ' || model
        when 'override'
            then case when applied_probability is null then 'The class of its override has no probability' end
        when 'merged' then 'Book the exposure on the company that took over'
        when 'no_score'
            then case
                when status = 'no_filing' and later_closing_date is not null
                    then 'Load accounts that had closed by the as-of date, or move the setting as_of'
                when status = 'no_filing' then 'Load its accounts'
                when status = 'out_of_scope' then 'Add a model that covers it, with finhealth models use'
                else 'Give what its score lacks: ' || replace(reasons, ',', ', ')
            end
    end as loss_cure,
    model_version,
    country,
    later_closing_date,
    chosen_model,
    chosen_version,
    annual_probability,
    applied_annually * exposure * lost_share as annual_expected_loss,
    assumed_rate,
    customer_id,
    ledger_date,
    credit_limit,
    in_credit,
    not_due,
    overdue_1_30,
    overdue_31_60,
    overdue_61_90,
    overdue_over_90,
    overdue_exposure,
    items_without_rate,
    items_without_date,
    final_class,
    applied_annually as applied_annual_probability
from weighed

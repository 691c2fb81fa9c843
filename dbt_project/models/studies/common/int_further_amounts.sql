-- The amounts that only the other published models use. They have a join of their own,
-- so that the flagship does not pay for them.
{% set item = item_value %}
{% set invested %}
    {{ item('intangibles_acquired') }} + {{ item('tangibles_acquired') }} + {{ item('financial_assets_acquired') }}
    - {{ item('intangibles_disposed') }} - {{ item('tangibles_disposed') }} - {{ item('financial_assets_disposed') }}
    + {{ item('tangibles_revaluations_acquired') }} + {{ item('financial_revaluations_acquired') }}
    - {{ item('tangibles_revaluations_cancelled') }} - {{ item('financial_revaluations_cancelled') }}
    - {{ item('intangibles_depreciation_acquired') }} - {{ item('tangibles_depreciation_acquired') }}
    - {{ item('financial_write_downs_acquired') }} + {{ item('intangibles_depreciation_cancelled') }}
    + {{ item('tangibles_depreciation_cancelled') }} + {{ item('financial_write_downs_cancelled') }}
    - {{ item('uncalled_amounts_change') }}
{% endset %}
{# The full format splits each of those rubrics by kind of asset, under the same first three digits (ours). #}
{% set added = json_sum('others.amounts', '^(802|816|836|822|842|810|830|850)[0-9]$') %}
{% set removed = json_sum('others.amounts', '^(803|817|837|823|843|809|829|849|854)[0-9]$') %}
select
    features.*,
    {{ item('employees') }} as employees,
    {{ item('staff_costs') }} as staff_costs,
    {{ item('fixed_assets') }} as fixed_assets,
    {{ item('tax_and_payroll_debt') }} as tax_and_payroll_debt,
    {{ item('profit_before_tax') }} as profit_before_tax,
    {{ item('financial_charges') }} as financial_charges,
    -- A small filing need not state its turnover.
    coalesce(statements.revenue, case when is_full and statements.is_complete then 0 end) as revenue,
    coalesce(statements.purchases_and_services, {{ item('purchases') }} + {{ item('services') }}) as bought_in,
    {{ item('state_guaranteed_debt') }} + {{ item('secured_debt') }} as guaranteed_debt,
    {{ item('deferred_taxes_released') }} - {{ item('deferred_taxes_charged') }} as deferred_taxes,
    {{ item('financial_charges') }} - {{ item('interest_subsidies') }} as net_financial_charges,
    {{ item('financial_provisions') }} + {{ item('financial_provisions_made') }}
    - {{ item('financial_provisions_used') }} as financial_provisions,
    case
        when is_full then {{ item('other_current_investments') }} + features.cash_at_bank
        else cash - {{ item('own_shares') }}
    end as free_cash,
    case
        when is_full
            then {{ item('work_in_progress') }} + {{ item('finished_goods') }} + {{ item('contracts_in_progress') }}
        else features.inventories
    end as produced_stocks,
    case
        when not is_full then {{ invested }}
        else coalesce({{ invested }}, 0 * {{ added }}) + coalesce({{ added }}, 0) - coalesce({{ removed }}, 0)
    end as investment,
    features.inventories + features.receivables - {{ item('trade_payables') }} - {{ item('tax_and_payroll_debt') }}
    - {{ item('advances_received') }} as working_capital_need,
    {{ item('formation_expenses') }} + {{ item('intangible_assets') }} + {{ item('tangible_assets') }}
    + features.inventories + features.receivables as operating_assets,
    {{ item('affiliate_receivables') }} + {{ item('affiliate_guarantees') }} + {{ item('affiliate_commitments') }}
    + {{ item('affiliate_guarantees_small') }} + {{ item('affiliate_commitments_small') }} as affiliate_exposure,
    -- Danish kroner for one unit of the filing's currency.
    case features.currency when 'DKK' then 1 when 'EUR' then 7.46038 else 7.46038 / rates.per_euro end as exchange_rate
from {{ ref('finhealth', 'int_features') }} as features
left join {{ ref('finhealth', 'stg_statements') }} as statements on {{ same_filing('features') }}
left join {{ table('other_amounts') }} as others on features.filing_id = others.filing_id
left join {{ table('exchange_rates') }} as rates on features.currency = rates.currency

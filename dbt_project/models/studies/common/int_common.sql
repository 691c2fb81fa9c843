-- The amounts and populations that the later studies share. They have a join of their own, so that the flagship does
-- not pay for them. Both populations cover accounts with a positive total, whatever their size or currency (ours).
-- They leave out banks and insurers, whose debts are their trade: no model's ratios were made for those.
{% set is_bank_or_insurer %}
    case nace_version
        when '1.1' then nace like '651%' or division = '66'
        else nace like '641%' or division = '65'
    end
{% endset %}
select
    features.*,
    -- The micro format has no 9087. Its social balance sheet gives the same average as 1003 (ours).
    coalesce(nullif(items.employees, 0), {{ json_number('others.amounts', '1003') }}, items.employees) as employees,
    items.staff_costs,
    items.fixed_assets,
    items.tax_and_payroll_debt,
    items.profit_before_tax,
    items.financial_charges,
    -- A small filing need not state its turnover.
    coalesce(items.revenue, case when is_full and items.is_complete then 0 end) as revenue,
    coalesce(items.purchases_and_services, items.purchases + items.services) as bought_in,
    items.state_guaranteed_debt + items.secured_debt as guaranteed_debt,
    items.deferred_taxes_released - items.deferred_taxes_charged as deferred_taxes,
    items.financial_charges - items.interest_subsidies as net_financial_charges,
    items.financial_provisions + items.financial_provisions_made - items.financial_provisions_used
        as financial_provisions,
    case when is_full then items.other_current_investments + features.cash_at_bank else cash - items.own_shares end
        as free_cash,
    case
        when is_full then items.work_in_progress + items.finished_goods + items.contracts_in_progress
        else features.inventories
    end as produced_stocks,
    -- The full format splits each of these rubrics by kind of asset, under the same first three digits (ours).
    {% set added = json_sum('others.amounts', '^(802|816|836|822|842|810|830|850)[0-9]$') -%}
    {% set removed = json_sum('others.amounts', '^(803|817|837|823|843|809|829|849|854)[0-9]$') -%}
    coalesce(
        items.intangibles_acquired + items.tangibles_acquired + items.financial_assets_acquired
        - items.intangibles_disposed - items.tangibles_disposed - items.financial_assets_disposed
        + items.tangibles_revaluations_acquired + items.financial_revaluations_acquired
        - items.tangibles_revaluations_cancelled - items.financial_revaluations_cancelled
        - items.intangibles_depreciation_acquired - items.tangibles_depreciation_acquired
        - items.financial_write_downs_acquired + items.intangibles_depreciation_cancelled
        + items.tangibles_depreciation_cancelled + items.financial_write_downs_cancelled
        - items.uncalled_amounts_change,
        case when is_full then 0 * {{ added }} end
    )
    + coalesce(case when is_full then {{ added }} end, 0)
    - coalesce(case when is_full then {{ removed }} end, 0) as investment,
    features.inventories + features.receivables - items.trade_payables - items.tax_and_payroll_debt
    - items.advances_received as working_capital_need,
    items.formation_expenses + items.intangible_assets + items.tangible_assets
    + features.inventories + features.receivables as operating_assets,
    items.affiliate_receivables + items.affiliate_guarantees + items.affiliate_commitments
    + items.affiliate_guarantees_small + items.affiliate_commitments_small as affiliate_exposure,

    nullif(concat_ws(
        ',',
        case when {{ is_bank_or_insurer }} then 'bank_or_insurer' end,
        case when features.total_assets <= 0 then 'no_assets' end
    ), '') as any_accounts_exclusions,
    {{ null_of('text') }} as any_accounts_missing,
    {{ null_of('text') }} as any_accounts_notes,
    nullif(concat_ws(
        ',',
        case when format in ('association', 'consolidated') then 'format' end,
        case when legal_form = 'association' then 'legal_form' end,
        case when {{ is_bank_or_insurer }} then 'bank_or_insurer' end,
        case when features.total_assets <= 0 then 'no_assets' end
    ), '') as companies_exclusions,
    {{ null_of('text') }} as companies_missing,
    {{ null_of('text') }} as companies_notes
from {{ layer_below('common') }} as features
left join (
    select
        {{ item_values() }},
        {% if amounts_are_in_filings() -%}
            company_id,
        {% endif -%}
        filing_id,
        filing_year,
        is_complete
    from {{ ref('finhealth', 'stg_statements') }} as statements
) as items on {{ same_filing('features', 'items') }}
left join {{ table('other_amounts') }} as others on features.filing_id = others.filing_id

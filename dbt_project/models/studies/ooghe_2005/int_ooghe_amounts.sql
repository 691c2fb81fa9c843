-- The amounts that only the models of Ooghe, Spaenjers and Vandermoere (2005) read. NULL means unknown.
select
    filings.*,
    items.tax_and_payroll_debt,
    items.financial_charges,
    coalesce(items.purchases_and_services, items.purchases + items.services) as bought_in,
    items.state_guaranteed_debt + items.secured_debt as guaranteed_debt,
    items.deferred_taxes_released - items.deferred_taxes_charged as deferred_taxes,
    items.financial_charges - items.interest_subsidies as net_financial_charges,
    items.financial_provisions + items.financial_provisions_made - items.financial_provisions_used
        as financial_provisions,
    case when is_full then items.other_current_investments + filings.cash_at_bank else cash - items.own_shares end
        as free_cash,
    case
        when is_full then items.work_in_progress + items.finished_goods + items.contracts_in_progress
        else filings.inventories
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
    filings.inventories + filings.receivables - items.trade_payables - items.tax_and_payroll_debt
    - items.advances_received as working_capital_need,
    items.formation_expenses + items.intangible_assets + items.tangible_assets
    + filings.inventories + filings.receivables as operating_assets,
    items.affiliate_receivables + items.affiliate_guarantees + items.affiliate_commitments
    + items.affiliate_guarantees_small + items.affiliate_commitments_small as affiliate_exposure
from {{ ref('finhealth', 'int_common') }} as filings
left join (
    select
        {{ item_values() }},
        {% if amounts_are_in_filings() -%}
            company_id,
        {% endif -%}
        filing_id,
        filing_year
    from {{ ref('finhealth', 'stg_statements') }} as statements
) as items on {{ same_filing('filings', 'items') }}
left join {{ table('other_amounts') }} as others on filings.filing_id = others.filing_id

-- The amounts that ratios are made of: Vivet (2011), annex 1. Micro accounts take the abbreviated formulas.
-- NULL means unknown. An amount given under its English name, such as ebit, wins over its formula.
-- Starting with WITH makes PostgreSQL compute each amount once: see the macro computed_once.
{% set years = year_of('closing_date') ~ ' - ' ~ year_of('founded_on') %}
with companies as (
    select * from {{ ref('finhealth', 'int_companies') }}
)

select
    filing_id,
    rubrics.company_id,
    fiscal_year,
    closing_date,
    start_date,
    format,
    currency,
    has_amounts,
    companies.company_name,
    companies.founded_on,
    companies.nace,
    companies.nace_version,
    companies.division,
    companies.sector,
    companies.country,
    {{ peer_country('companies') }} as peer_country,
    is_full,
    filed_on,
    companies.extras as company_extras,
    coalesce(rubrics.legal_form, companies.legal_form) as legal_form,
    case
        when currency <> 'EUR' then null
        when total < 250000 then 1
        when total < 5000000 then 2
        when total >= 5000000 then 3
    end as size_class,
    -- The least n >= 1 for which formation + n years is on or after the closing date.
    case
        when founded_on is null then 12  -- near the paper's median (ours)
        else greatest(1, {{ years }} + cast({{ add_years('founded_on', years) }} < closing_date as integer))
    end as age,
    founded_on is null as age_assumed,
    employees as stated_employees,

    -- Assets
    total as total_assets,
    fixed_assets,
    current_assets,
    long_term_receivables,
    inventories,
    receivables,
    cash_at_bank,
    current_investments + cash_at_bank as cash,
    deferred_charges,

    -- Equity and liabilities
    coalesce(equity, total - total_liabilities) as equity,
    case when not is_without_capital then capital end as capital,
    coalesce(retained_earnings, reserves + accumulated_profit) as retained_earnings,
    provisions_or_nil as provisions,
    long_term_debt,
    current_liabilities,
    accrued_charges,
    coalesce(total_liabilities, provisions_or_nil + amounts_payable) as stated_liabilities,
    all_liabilities as total_liabilities,
    {{ exact('provisions_or_nil + long_term_debt + current_liabilities') }} as debt,
    {{ exact('long_term_financial_debt + current_portion_of_debt + short_term_financial_debt') }}
        as financial_debt,
    short_term_financial_debt,
    short_term_bank_debt,
    long_term_bank_and_lease_debt,
    long_term_bank_debt,
    case
        when is_full then long_term_bank_debt + current_portion_of_leases + short_term_bank_debt
        else long_term_bank_and_lease_debt + current_portion_of_debt + short_term_bank_debt
    end as bank_debt,
    coalesce(overdue_taxes + overdue_social_security, overdue_taxes, overdue_social_security) as overdue_debt,
    imbalance,

    -- Results
    -- A small filing need not state its turnover.
    coalesce(revenue, case when is_full and is_complete then 0 end) as revenue,
    staff_costs,
    profit_before_tax,
    recurring_result as operating_result,
    depreciation,
    write_downs,
    risk_provisions,
    capital_subsidies,
    interest,
    case when is_full then interest_expense else financial_charges end is null as interest_assumed,
    net_income,
    dividends,
    coalesce(
        nullif(distributed_profit_before_2016, 0),
        nullif(distributed_profit, 0),
        {{ exact('to_owners + to_directors + to_staff + to_others') }}
    ) as distributed_profit,
    coalesce(
        distributed_profit, distributed_profit_before_2016,
        dividends, directors_share, employees_share, other_beneficiaries_share
    ) is null as distribution_assumed,
    coalesce(
        gross_margin - non_recurring_operating_income,
        recurring_income - operating_subsidies - coalesce(purchases_and_services, purchases + services)
    ) as value_added,
    case
        when is_full
            then {{ exact('net_income + depreciation + write_downs + loan_cost_amortisation + risk_provisions
                + current_assets_write_downs + financial_provisions_made - financial_provisions_used
                + exceptional_depreciation + exceptional_write_downs + extra_provisions
                - depreciation_reversed - write_downs_reversed - extra_provisions_reversed + losses_on_disposal
                - capital_subsidies - deferred_taxes_released + deferred_taxes_charged') }}
        else {{ exact('net_income + recorded_depreciation + write_downs + risk_provisions
            + financial_provisions + financial_assets_write_downs
            - intangibles_write_backs - tangibles_write_backs - financial_assets_write_backs
            - capital_subsidies - deferred_taxes_released + deferred_taxes_charged') }}
    end as cash_flow,
    case
        when ebit is not null then ebit
        when is_full then net_income + interest + discount_charges - interest_subsidies + current_year_taxes
        else net_income + interest - interest_subsidies + income_taxes
    end as ebit,
    case
        when ebitda is not null then ebitda
        when ebit is not null then ebit + depreciation
        when is_full
            then
                net_income + interest + discount_charges - capital_subsidies - interest_subsidies
                + depreciation + write_downs + risk_provisions
                + current_assets_write_downs + financial_provisions_made - financial_provisions_used
                + exceptional_depreciation + exceptional_write_downs + extra_provisions
                - depreciation_reversed - write_downs_reversed - extra_provisions_reversed + losses_on_disposal
                + current_year_taxes - deferred_taxes_released + deferred_taxes_charged
        else
            net_income + interest - capital_subsidies - interest_subsidies + write_downs + risk_provisions
            + recorded_depreciation + financial_assets_write_downs
            - intangibles_write_backs - tangibles_write_backs - financial_assets_write_backs
            + income_taxes - deferred_taxes_released + deferred_taxes_charged
    end as ebitda,

    -- Amounts that can't all be right. They make the score of any model provisional (ours).
    nullif(concat_ws(
        ',',
        case
            when abs(total - total_assets) > leeway then 'unbalanced'
            -- Minority interests, and temporary equity in the US, may be in neither equity nor the liabilities.
            when
                (format = 'consolidated' or companies.country = 'US')
                and equity + all_liabilities < total and equity <> 0 and all_liabilities <> 0
                then null
            when imbalance > leeway then 'unbalanced'
        end,
        case when current_assets - total > leeway then 'current_assets_above_total' end,
        case when current_investments + cash_at_bank - current_assets > leeway then 'cash_above_current_assets' end,
        case when current_liabilities - all_liabilities > leeway then 'current_liabilities_above_total' end,
        case when least(current_assets, current_liabilities, all_liabilities) < -leeway then 'negative_balance' end,
        -- "Total liabilities" often names the whole side of the balance sheet. With no equity, only this shows it.
        case when equity is null and all_liabilities = total and total > 0 then 'liabilities_equal_total' end
    ), '') as contradictions
from {{ ref('finhealth', 'int_paper_rubrics') }} as rubrics
left join companies on rubrics.company_id = companies.company_id

-- The 18 ratios of Ooghe, Spaenjers and Vandermoere (2005), appendix 1, in order, with their signs.
-- ooghe_logit_NAME is 1 / (1 + e^-(sign * ratio)). Where the denominator is 0 or less it is 1, 0.5 or 0,
-- as sign * numerator is positive, zero or negative. ooghe_NAME is the ratio, and 0 where the denominator is 0.
-- Then the variables of Ooghe-Verbaere 1982 and Ooghe-Joos-De Vos 1991, from appendix 6.
{% set leverage = ratio('profit_before_tax + deferred_taxes + net_financial_charges', 'total_assets')
    ~ ' - ' ~ ratio('net_financial_charges - financial_provisions', 'long_term_debt + current_liabilities') %}
{% set ratios = [
    ('value_added_per_employee', 1, 'value_added / nullif(mean_value_added, 0)', 'employees'),
    ('staff_costs_per_employee', -1, 'staff_costs / nullif(mean_staff_costs, 0)', 'employees'),
    ('value_added_to_production', 1, 'value_added', 'value_added + nullif(bought_in, 0)'),
    ('value_added_to_staff_costs', 1, 'value_added', 'staff_costs'),
    ('leverage', 1, leverage, '1'),
    ('return_on_assets', 1, 'ebit', 'total_assets'),
    ('return_on_equity', 1, 'net_income', 'equity'),
    ('cash_flow_to_equity', 1, 'cash_flow', 'equity'),
    ('self_financing', 1, 'retained_earnings', 'total_assets'),
    ('equity_ratio', 1, 'equity', 'total_assets'),
    ('guaranteed_debt', 1, 'guaranteed_debt', 'long_term_debt + current_liabilities'),
    ('short_term_bank_debt', -1, 'short_term_bank_debt', 'current_liabilities'),
    ('cash_flow_to_debt', 1, 'cash_flow', 'total_liabilities'),
    ('free_cash_flow_to_debt', 1, 'cash_flow - investment', 'financial_debt'),
    ('overdue_taxes', -1, 'overdue_debt', 'tax_and_payroll_debt'),
    ('current_ratio', 1, 'current_assets - long_term_receivables', 'current_liabilities + accrued_charges'),
    ('cash_to_assets', 1, 'free_cash', 'total_assets'),
    ('net_cash_ratio', 1, 'cash - short_term_financial_debt', 'current_assets - long_term_receivables'),
] %}
select
    filings.*,
    {% for name, sign, numerator, denominator in ratios -%}
        case
            when {{ denominator }} > 0
                then {{ logistic(sign ~ ' * (' ~ numerator ~ ') / (' ~ denominator ~ ')') }}
            -- A numerator of rounding errors counts as zero: real ones have far fewer than six decimals.
            when {{ denominator }} <= 0 then (1 + sign(round({{ sign }} * 1e6 * ({{ numerator }})))) / 2
        end as ooghe_logit_{{ name }},
        case when {{ denominator }} = 0 then 0 * ({{ numerator }}) else {{ ratio(numerator, denominator) }} end
            as ooghe_{{ name }},
        {{ denominator }} = 0 as ratio_assumed__{{ name }},
    {% endfor %}
    {{ ratio('overdue_debt', 'current_liabilities + accrued_charges') }} as ov82_overdue_debt,  -- X2
    {{ ratio('cash_at_bank', 'current_assets - long_term_receivables') }} as ov82_cash,  -- X3
    case
        when produced_stocks = 0 and inventories + receivables + deferred_charges = 0 then 0
        else {{ ratio('produced_stocks', 'inventories + receivables + deferred_charges') }}
    end as ov82_stocks,  -- X4
    {{ ratio('short_term_bank_debt', 'current_liabilities + accrued_charges') }} as ov82_bank_debt,  -- X5

    {{ dummy(leverage ~ ' > 0') }} as ojd_has_positive_leverage,
    {{ ratio('retained_earnings', 'total_assets - accrued_charges') }} as ojd_self_financing,
    {{ ratio('working_capital_need', 'total_assets') }} as ojd_working_capital_need,
    {{ ratio('operating_result + capital_subsidies', 'operating_assets') }} as ojd_operating_return,
    {{ days_between('closing_date', 'filed_on') }} as ojd_publication_lag,
    {{ ratio('ebitda - investment', 'total_assets') }} as ojd_ebitda_after_investment,
    {{ ratio('affiliate_exposure', 'total_assets') }} as ojd_affiliates,
    {{ ratio('long_term_debt + current_liabilities', 'total_assets - accrued_charges') }} as ojd_debt_ratio
from {{ ref('finhealth', 'int_altman_and_soares') }} as filings
left join {{ ref('finhealth', 'ooghe_means') }} as means on filings.fiscal_year = means.fiscal_year

-- H. Ooghe, C. Spaenjers and P. Vandermoere (2005), "Business failure prediction: simple-intuitive models versus
-- statistical models", Ghent University. The sim_, linear_m_ and logit_m_ models, ov82, and the variables of ojd91.
-- The macro ooghe_ratio gives each of the 18 ratios as it is and from 0 to 1, with the rule for a denominator that is
-- not positive. An unknown input gives NULL, and so does a zero denominator in the older models' variables.
-- Logit M reads five ratios unbounded that one euro of wages, equity or debt would blow up. See tiny_is_nil (ours).
{% set leverage %}
    {{ ratio('profit_before_tax + deferred_taxes + net_financial_charges', 'total_assets') }}
    - {{ ratio('net_financial_charges - financial_provisions', 'long_term_debt + current_liabilities') }}
{% endset %}
{% set short_term_assets = 'current_assets - long_term_receivables' %}
select
    filings.*,
    -- Appendix 1
    {{ ooghe_ratio('value_added_per_employee', 'value_added / nullif(mean_value_added, 0)', 'employees') }},  -- 1
    {{ ooghe_ratio('staff_costs_per_employee', 'staff_costs / nullif(mean_staff_costs, 0)', 'employees', -1) }},  -- 2
    {{ ooghe_ratio('value_added_to_production', 'value_added', 'value_added + nullif(bought_in, 0)') }},  -- 3
    {{ ooghe_ratio('value_added_to_staff_costs', 'value_added', 'staff_costs', tiny_is_nil=true) }},  -- 4
    {{ ooghe_ratio('leverage', leverage, '1') }},  -- 5
    {{ ooghe_ratio('return_on_assets', 'ebit', 'total_assets') }},  -- 6
    {{ ooghe_ratio('return_on_equity', 'net_income', 'equity', tiny_is_nil=true) }},  -- 7
    {{ ooghe_ratio('cash_flow_to_equity', 'cash_flow', 'equity', tiny_is_nil=true) }},  -- 8
    {{ ooghe_ratio('self_financing', 'retained_earnings', 'total_assets') }},  -- 9
    {{ ooghe_ratio('equity_ratio', 'equity', 'total_assets') }},  -- 10
    {{ ooghe_ratio('guaranteed_debt', 'guaranteed_debt', 'long_term_debt + current_liabilities') }},  -- 11
    {{ ooghe_ratio('short_term_bank_debt', 'short_term_bank_debt', 'current_liabilities', -1) }},  -- 12
    {{ ooghe_ratio('cash_flow_to_debt', 'cash_flow', 'total_liabilities') }},  -- 13
    {{ ooghe_ratio('free_cash_flow_to_debt', 'cash_flow - investment', 'financial_debt', tiny_is_nil=true) }},  -- 14
    {{ ooghe_ratio('overdue_taxes', 'overdue_debt', 'tax_and_payroll_debt', -1) }},  -- 15
    {{ ooghe_ratio('current_ratio', short_term_assets, 'current_liabilities + accrued_charges') }},  -- 16
    {{ ooghe_ratio('cash_to_assets', 'free_cash', 'total_assets') }},  -- 17
    {{ ooghe_ratio('net_cash_ratio', 'cash - short_term_financial_debt', short_term_assets, tiny_is_nil=true) }},  -- 18

    -- Ooghe-Verbaere 1982, from appendix 6
    {{ ratio('overdue_debt', 'current_liabilities + accrued_charges') }} as ov82_overdue_debt,  -- X2
    {{ ratio('cash_at_bank', short_term_assets) }} as ov82_cash,  -- X3
    case
        when produced_stocks = 0 and inventories + receivables + deferred_charges = 0 then 0
        else {{ ratio('produced_stocks', 'inventories + receivables + deferred_charges') }}
    end as ov82_stocks,  -- X4
    {{ ratio('short_term_bank_debt', 'current_liabilities + accrued_charges') }} as ov82_bank_debt,  -- X5

    -- Ooghe-Joos-De Vos 1991, from appendix 6
    cast({{ leverage }} > 0 as integer) as ojd_has_positive_leverage,
    {{ ratio('retained_earnings', 'total_assets - accrued_charges') }} as ojd_self_financing,
    {{ ratio('working_capital_need', 'total_assets') }} as ojd_working_capital_need,
    {{ ratio('operating_result + capital_subsidies', 'operating_assets') }} as ojd_operating_return,
    {{ days_between('closing_date', 'filed_on') }} as ojd_publication_lag,
    {{ ratio('ebitda - investment', 'total_assets') }} as ojd_ebitda_after_investment,
    {{ ratio('affiliate_exposure', 'total_assets') }} as ojd_affiliates,
    {{ ratio('long_term_debt + current_liabilities', 'total_assets - accrued_charges') }} as ojd_debt_ratio
from {{ ref('finhealth', 'int_ooghe_amounts') }} as filings
left join {{ ref('finhealth', 'ooghe_means') }} as means
    on {{ same_peers('filings', 'means') }} and filings.currency = means.currency

# The meta is explained in features.yml.
models:
  - name: published_features
    description: One row for each current filing, with the variables of the published models other than the flagship.
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: sector, data_type: text, description: The broad sector of the main activity.}
      - {name: dn_sector, data_type: text, description: "The sector of the Danish models, or other."}
      - {name: staff_band, data_type: text, description: "The Danish models' band of staff: 1, 2-10, 11-20, 21-100 or over_100."}
      - name: ooghe_value_added_per_employee
        data_type: float8
        description: "Value added per employee (9087), over the year's mean. Ratio 1 of Ooghe et al. (2005)."
        config: {meta: {inputs: [value_added, employees], assumes: [ratio_assumed__value_added_per_employee], sign: -1}}
      - name: ooghe_logit_value_added_per_employee
        data_type: float8
        description: "ooghe_value_added_per_employee from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [value_added, employees], sign: -1}}
      - name: ooghe_staff_costs_per_employee
        data_type: float8
        description: "Staff costs (62) per employee, over the year's mean. Ratio 2 of Ooghe et al. (2005)."
        config: {meta: {inputs: [staff_costs, employees], assumes: [ratio_assumed__staff_costs_per_employee], sign: 1}}
      - name: ooghe_logit_staff_costs_per_employee
        data_type: float8
        description: "ooghe_staff_costs_per_employee from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [staff_costs, employees], sign: -1}}
      - name: ooghe_value_added_to_production
        data_type: float8
        description: "Value added over production. Unknown where the two are equal. Ratio 3 of Ooghe et al. (2005)."
        config: {meta: {inputs: [value_added, bought_in], assumes: [ratio_assumed__value_added_to_production], sign: -1}}
      - name: ooghe_logit_value_added_to_production
        data_type: float8
        description: "ooghe_value_added_to_production from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [value_added, bought_in], sign: -1}}
      - name: ooghe_value_added_to_staff_costs
        data_type: float8
        description: "Value added over staff costs (62). Ratio 4 of Ooghe et al. (2005)."
        config: {meta: {inputs: [value_added, staff_costs], assumes: [ratio_assumed__value_added_to_staff_costs], sign: -1}}
      - name: ooghe_logit_value_added_to_staff_costs
        data_type: float8
        description: "ooghe_value_added_to_staff_costs from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [value_added, staff_costs], sign: -1}}
      - name: ooghe_leverage
        data_type: float8
        description: "Return on assets less the average interest rate on debt. Ratio 5 of Ooghe et al. (2005)."
        config: {meta: {inputs: [profit_before_tax, financial_charges, total_assets, long_term_debt, current_liabilities], assumes: [ratio_assumed__leverage], sign: -1}}
      - name: ooghe_logit_leverage
        data_type: float8
        description: "ooghe_leverage from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [profit_before_tax, financial_charges, total_assets, long_term_debt, current_liabilities], sign: -1}}
      - name: ooghe_return_on_assets
        data_type: float8
        description: "EBIT over total assets. Ratio 6 of Ooghe et al. (2005)."
        config: {meta: {inputs: [ebit, total_assets], assumes: [ratio_assumed__return_on_assets], sign: -1}}
      - name: ooghe_logit_return_on_assets
        data_type: float8
        description: "ooghe_return_on_assets from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [ebit, total_assets], sign: -1}}
      - name: ooghe_return_on_equity
        data_type: float8
        description: "Profit for the year over equity. Ratio 7 of Ooghe et al. (2005)."
        config: {meta: {inputs: [net_income, equity], assumes: [ratio_assumed__return_on_equity], sign: -1}}
      - name: ooghe_logit_return_on_equity
        data_type: float8
        description: "ooghe_return_on_equity from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, equity], sign: -1}}
      - name: ooghe_cash_flow_to_equity
        data_type: float8
        description: "Cash flow over equity. Ratio 8 of Ooghe et al. (2005)."
        config: {meta: {inputs: [net_income, depreciation, equity], assumes: [ratio_assumed__cash_flow_to_equity], sign: -1}}
      - name: ooghe_logit_cash_flow_to_equity
        data_type: float8
        description: "ooghe_cash_flow_to_equity from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, depreciation, equity], sign: -1}}
      - name: ooghe_self_financing
        data_type: float8
        description: "Reserves and profit carried forward over total assets. Ratio 9 of Ooghe et al. (2005)."
        config: {meta: {inputs: [retained_earnings, total_assets], assumes: [ratio_assumed__self_financing], sign: -1}}
      - name: ooghe_logit_self_financing
        data_type: float8
        description: "ooghe_self_financing from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [retained_earnings, total_assets], sign: -1}}
      - name: ooghe_equity_ratio
        data_type: float8
        description: "Equity over total assets. Ratio 10 of Ooghe et al. (2005)."
        config: {meta: {inputs: [equity, total_assets], assumes: [ratio_assumed__equity_ratio], sign: -1}}
      - name: ooghe_logit_equity_ratio
        data_type: float8
        description: "ooghe_equity_ratio from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [equity, total_assets], sign: -1}}
      - name: ooghe_guaranteed_debt
        data_type: float8
        description: "Guaranteed debts (9061 + 9062) over debts. Ratio 11 of Ooghe et al. (2005)."
        config: {meta: {inputs: [guaranteed_debt, long_term_debt, current_liabilities], assumes: [ratio_assumed__guaranteed_debt], sign: -1}}
      - name: ooghe_logit_guaranteed_debt
        data_type: float8
        description: "ooghe_guaranteed_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [guaranteed_debt, long_term_debt, current_liabilities], sign: -1}}
      - name: ooghe_short_term_bank_debt
        data_type: float8
        description: "Short-term bank debt (430/8) over debts due within a year. Ratio 12 of Ooghe et al. (2005)."
        config: {meta: {inputs: [short_term_bank_debt, current_liabilities], assumes: [ratio_assumed__short_term_bank_debt], sign: 1}}
      - name: ooghe_logit_short_term_bank_debt
        data_type: float8
        description: "ooghe_short_term_bank_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [short_term_bank_debt, current_liabilities], sign: -1}}
      - name: ooghe_cash_flow_to_debt
        data_type: float8
        description: "Cash flow over all liabilities. Ratio 13 of Ooghe et al. (2005)."
        config: {meta: {inputs: [net_income, depreciation, total_liabilities], assumes: [ratio_assumed__cash_flow_to_debt], sign: -1}}
      - name: ooghe_logit_cash_flow_to_debt
        data_type: float8
        description: "ooghe_cash_flow_to_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, depreciation, total_liabilities], sign: -1}}
      - name: ooghe_free_cash_flow_to_debt
        data_type: float8
        description: "Cash flow less investment, over financial debt. Ratio 14 of Ooghe et al. (2005)."
        config: {meta: {inputs: [net_income, depreciation, investment, financial_debt], assumes: [ratio_assumed__free_cash_flow_to_debt], sign: -1}}
      - name: ooghe_logit_free_cash_flow_to_debt
        data_type: float8
        description: "ooghe_free_cash_flow_to_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, depreciation, investment, financial_debt], sign: -1}}
      - name: ooghe_overdue_taxes
        data_type: float8
        description: "Overdue taxes and social security over all such debts (45). Ratio 15 of Ooghe et al. (2005)."
        config: {meta: {inputs: [overdue_debt, tax_and_payroll_debt], assumes: [ratio_assumed__overdue_taxes], sign: 1}}
      - name: ooghe_logit_overdue_taxes
        data_type: float8
        description: "ooghe_overdue_taxes from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [overdue_debt, tax_and_payroll_debt], sign: -1}}
      - name: ooghe_current_ratio
        data_type: float8
        description: "Current assets due within a year over short-term liabilities. Ratio 16 of Ooghe et al. (2005)."
        config: {meta: {inputs: [current_assets, current_liabilities], assumes: [ratio_assumed__current_ratio], sign: -1}}
      - name: ooghe_logit_current_ratio
        data_type: float8
        description: "ooghe_current_ratio from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1}}
      - name: ooghe_cash_to_assets
        data_type: float8
        description: "Cash and investments other than own shares, over total assets. Ratio 17 of Ooghe et al. (2005)."
        config: {meta: {inputs: [free_cash, total_assets], assumes: [ratio_assumed__cash_to_assets], sign: -1}}
      - name: ooghe_logit_cash_to_assets
        data_type: float8
        description: "ooghe_cash_to_assets from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [free_cash, total_assets], sign: -1}}
      - name: ooghe_net_cash_ratio
        data_type: float8
        description: "Cash less short-term financial debts, over current assets due within a year. Ratio 18 of Ooghe et al. (2005)."
        config: {meta: {inputs: [cash_at_bank, short_term_financial_debt, current_assets], assumes: [ratio_assumed__net_cash_ratio], sign: -1}}
      - name: ooghe_logit_net_cash_ratio
        data_type: float8
        description: "ooghe_net_cash_ratio from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [cash_at_bank, short_term_financial_debt, current_assets], sign: -1}}
      - name: ov82_overdue_debt
        data_type: float8
        description: "Overdue taxes and social security over short-term liabilities."
        config: {meta: {inputs: [overdue_debt, current_liabilities], sign: 1}}
      - name: ov82_cash
        data_type: float8
        description: "Cash at bank (54/58) over current assets due within a year."
        config: {meta: {inputs: [cash_at_bank, current_assets], sign: -1}}
      - name: ov82_stocks
        data_type: float8
        description: "Work in progress and finished goods over stocks, receivables and accruals."
        config: {meta: {inputs: [produced_stocks, inventories, receivables], sign: 1}}
      - name: ov82_bank_debt
        data_type: float8
        description: "Short-term bank debt over short-term liabilities."
        config: {meta: {inputs: [short_term_bank_debt, current_liabilities], sign: 1}}
      - name: ojd_has_positive_leverage
        data_type: integer
        description: "1 if the return on assets exceeds the interest rate on debt."
        config: {meta: {inputs: [profit_before_tax, financial_charges, total_assets, long_term_debt, current_liabilities], sign: -1}}
      - name: ojd_self_financing
        data_type: float8
        description: "Retained earnings over the total less accruals."
        config: {meta: {inputs: [retained_earnings, total_assets], sign: -1}}
      - name: ojd_working_capital_need
        data_type: float8
        description: "Stocks and receivables less trade, tax and payroll debts and advances, over total assets."
        config: {meta: {inputs: [working_capital_need, total_assets], sign: 1}}
      - name: ojd_operating_return
        data_type: float8
        description: "Operating result over operating assets."
        config: {meta: {inputs: [operating_result, operating_assets], sign: -1}}
      - name: ojd_publication_lag
        data_type: integer
        description: "Days from the closing date to the deposit."
        config: {meta: {inputs: [filed_on], sign: 1}}
      - name: ojd_ebitda_after_investment
        data_type: float8
        description: "EBITDA less investment, over total assets."
        config: {meta: {inputs: [ebitda, investment, total_assets], sign: -1}}
      - name: ojd_affiliates
        data_type: float8
        description: "Claims on and commitments to affiliated companies, over total assets."
        config: {meta: {inputs: [affiliate_exposure, total_assets], sign: 1}}
      - name: ojd_debt_ratio
        data_type: float8
        description: "Debts over the total less accruals."
        config: {meta: {inputs: [long_term_debt, current_liabilities, total_assets], sign: 1}}
      - name: altman_working_capital
        data_type: float8
        description: "Working capital over total assets. X1."
        config: {meta: {inputs: [current_assets, current_liabilities, total_assets], sign: -1}}
      - name: altman_market_value_to_debt
        data_type: float8
        description: "Market value of equity over liabilities. X4 of Z."
        config: {meta: {inputs: [market_value_of_equity, total_liabilities], sign: -1}}
      - name: altman_equity_to_debt
        data_type: float8
        description: "Book equity over liabilities. X4 of Z' and Z''."
        config: {meta: {inputs: [equity, total_liabilities], sign: -1}}
      - name: altman_asset_turnover
        data_type: float8
        description: "Turnover (70) over total assets. X5."
        config: {meta: {inputs: [revenue, total_assets], sign: -1}}
      - name: bdp_debt_ratio
        data_type: float8
        description: "Debts less group loans, over total assets. DIV of Soares (2006)."
        config: {meta: {inputs: [long_term_debt, current_liabilities, total_assets], assumes: [group_loans_assumed], sign: 1}}
      - name: bdp_asset_financing
        data_type: float8
        description: "Equity and group loans less fixed assets, over total assets. EFA."
        config: {meta: {inputs: [equity, fixed_assets, total_assets], assumes: [group_loans_assumed], sign: -1}}
      - name: bdp_has_financial_debt
        data_type: integer
        description: "1 if the company has financial debts. DFIN."
        config: {meta: {inputs: [financial_debt], sign: 1}}
      - name: bdp_output_gap
        data_type: float8
        description: "The output gap of the year after the accounts, in per cent."
        config: {meta: {assumes: [output_gap_assumed], sign: 0}}
      - name: dn_adjusted_return
        data_type: float8
        description: "Operating result over total assets, less its sector's median, in per cent. Winsorised."
        config: {meta: {inputs: [operating_result, total_assets], assumes: [no_bounds, sector_median_assumed], sign: -1}}
      - name: dn_solvency
        data_type: float8
        description: "Equity over total assets, in per cent. Winsorised."
        config: {meta: {inputs: [equity, total_assets], assumes: [no_bounds], sign: -1}}
      - name: dn_size
        data_type: float8
        description: "ln(total assets in thousands of Danish kroner)."
        config: {meta: {inputs: [total_assets, exchange_rate], sign: -1}}
      - name: dn_reduced_liquidity
        data_type: float8
        description: "Debts due within a year over the operating result. Winsorised."
        config: {meta: {inputs: [current_liabilities, operating_result], assumes: [no_bounds], sign: 1}}
      - name: dn_debt_ratio
        data_type: float8
        description: "Debts due within a year over total assets. Winsorised."
        config: {meta: {inputs: [current_liabilities, total_assets], assumes: [no_bounds], sign: 1}}
      - name: dn_has_remark
        data_type: integer
        description: "1 if the auditor made a critical comment."
        config: {meta: {assumes: [remark_assumed], sign: 1}}
      - name: dn_is_private
        data_type: integer
        description: "1 for a private limited company."
        config: {meta: {inputs: [legal_form], sign: 1}}
      - name: dn_has_capital_shortfall
        data_type: integer
        description: "1 if the year's loss, repeated once, takes equity below the legal minimum capital."
        config: {meta: {inputs: [net_income, equity, exchange_rate], sign: 1}}

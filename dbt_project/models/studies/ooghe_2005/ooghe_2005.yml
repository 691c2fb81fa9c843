# models/studies/README.md explains the meta.
models:
  - name: int_ooghe_amounts
    description: Adds the amounts that only Ooghe's variables read.
  - name: ooghe_means
    description: Each year's mean value added and staff costs per employee, in each country and currency.
  - name: int_ooghe_2005
    description: Adds the variables of Ooghe, Spaenjers and Vandermoere (2005).
    config:
      meta:
        reasons:
          ooghe_value_added_per_employee:
            label: Value added per employee / mean
            unit: number
            features: {ooghe_value_added_per_employee: 0.62, ooghe_logit_value_added_per_employee: 0.650219}
            needs: employees
            without: Having no staff
          ooghe_staff_costs_per_employee:
            label: Staff costs per employee / mean
            unit: number
            features: {ooghe_staff_costs_per_employee: 0.94, ooghe_logit_staff_costs_per_employee: 0.2809}
            needs: employees
            without: Having no staff
          ooghe_value_added_to_production:
            label: Value added / production
            unit: percent
            features: {ooghe_value_added_to_production: 0.29, ooghe_logit_value_added_to_production: 0.571996}
          ooghe_value_added_to_staff_costs:
            label: Value added / staff costs
            unit: number
            features: {ooghe_value_added_to_staff_costs: 1.91, ooghe_logit_value_added_to_staff_costs: 0.871019}
            needs: staff_costs
            without: Having no staff costs
          ooghe_leverage:
            label: Return less the interest rate
            unit: percent
            features: {ooghe_leverage: 0.02, ooghe_logit_leverage: 0.505}
          ooghe_return_on_assets:
            label: EBIT / assets
            unit: percent
            features: {ooghe_return_on_assets: 0.06, ooghe_logit_return_on_assets: 0.514996}
          ooghe_return_on_equity:
            label: Profit / equity
            unit: percent
            features: {ooghe_return_on_equity: 0.1, ooghe_logit_return_on_equity: 0.524979}
            needs: equity
            without: Having no positive equity
          ooghe_cash_flow_to_equity:
            label: Cash flow / equity
            unit: percent
            features: {ooghe_cash_flow_to_equity: 0.3, ooghe_logit_cash_flow_to_equity: 0.574443}
            needs: equity
            without: Having no positive equity
          ooghe_self_financing:
            label: Retained earnings / assets
            unit: percent
            features: {ooghe_self_financing: 0.18, ooghe_logit_self_financing: 0.544879}
          ooghe_equity_ratio:
            label: Equity / assets
            unit: percent
            features: {ooghe_equity_ratio: 0.35, ooghe_logit_equity_ratio: 0.586618}
          ooghe_guaranteed_debt:
            label: Guaranteed debt / debt
            unit: percent
            features: {ooghe_guaranteed_debt: 0, ooghe_logit_guaranteed_debt: 0.5}
          ooghe_short_term_bank_debt:
            label: Bank share of short-term debt
            unit: percent
            features: {ooghe_short_term_bank_debt: 0, ooghe_logit_short_term_bank_debt: 0.5}
            needs: current_liabilities
            without: Having no short-term debt
          ooghe_cash_flow_to_debt:
            label: Cash flow / debt
            unit: percent
            features: {ooghe_cash_flow_to_debt: 0.19, ooghe_logit_cash_flow_to_debt: 0.547358}
            needs: total_liabilities
            without: Having no debt
          ooghe_free_cash_flow_to_debt:
            label: Free cash flow / financial debt
            unit: percent
            features: {ooghe_free_cash_flow_to_debt: 0, ooghe_logit_free_cash_flow_to_debt: 0.5}
            needs: financial_debt
            without: Having no financial debt
          ooghe_overdue_taxes:
            label: Overdue share of tax and payroll debt
            unit: percent
            features: {ooghe_overdue_taxes: 0, ooghe_logit_overdue_taxes: 0.5}
          ooghe_current_ratio:
            label: Current ratio
            unit: number
            features: {ooghe_current_ratio: 1.35, ooghe_logit_current_ratio: 0.79413}
            needs: current_liabilities
            without: Having no short-term debt
          ooghe_cash_to_assets:
            label: Cash / assets
            unit: percent
            features: {ooghe_cash_to_assets: 0.13, ooghe_logit_cash_to_assets: 0.532454}
          ooghe_net_cash_ratio:
            label: Net cash / current assets
            unit: percent
            features: {ooghe_net_cash_ratio: 0.35, ooghe_logit_net_cash_ratio: 0.586618}
            needs: current_assets
            without: Having no current assets
          ov82_overdue_debt: {label: Overdue taxes / short-term debt, unit: percent, features: {ov82_overdue_debt: 0}}
          ov82_cash: {label: Cash at bank / current assets, unit: percent, features: {ov82_cash: 0.28}}
          ov82_stocks: {label: Own products in stock / working assets, unit: percent, features: {ov82_stocks: 0}}
          ov82_bank_debt: {label: Bank share of short-term debt, unit: percent, features: {ov82_bank_debt: 0}}
          ojd_has_positive_leverage:
            label: Return above the interest rate
            unit: flag
            features: {ojd_has_positive_leverage: 1}
            higher: A return above the interest rate
            lower: A return below the interest rate
          ojd_self_financing: {label: Retained earnings / assets, unit: percent, features: {ojd_self_financing: 0.18}}
          ojd_working_capital_need:
            {label: Need for working capital / assets, unit: percent, features: {ojd_working_capital_need: 0.08}}
          ojd_operating_return:
            {label: Operating result / operating assets, unit: percent, features: {ojd_operating_return: 0.07}}
          ojd_publication_lag:
            label: Time taken to file
            unit: days
            features: {ojd_publication_lag: 210}
            higher: Filing later
            lower: Filing sooner
          ojd_ebitda_after_investment:
            {label: EBITDA less investment / assets, unit: percent, features: {ojd_ebitda_after_investment: 0}}
          ojd_affiliates: {label: Exposure to affiliates / assets, unit: percent, features: {ojd_affiliates: 0}}
          ojd_debt_ratio: {label: Debt / assets, unit: percent, features: {ojd_debt_ratio: 0.63}}
    columns:
      - name: ooghe_value_added_per_employee
        description: "Value added per employee (9087), over the year's mean. Ratio 1 of Ooghe et al. (2005)."
        config: {meta: {inputs: [value_added, employees], assumes: [ratio_assumed__value_added_per_employee], sign: -1}}
      - name: ooghe_logit_value_added_per_employee
        description: "ooghe_value_added_per_employee from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [value_added, employees], sign: -1}}
      - name: ooghe_staff_costs_per_employee
        description: "Staff costs (62) per employee, over the year's mean. Ratio 2 of Ooghe et al. (2005)."
        config: {meta: {inputs: [staff_costs, employees], assumes: [ratio_assumed__staff_costs_per_employee], sign: 1}}
      - name: ooghe_logit_staff_costs_per_employee
        description: "ooghe_staff_costs_per_employee from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [staff_costs, employees], sign: -1}}
      - name: ooghe_value_added_to_production
        description: "Value added over production. Unknown where the two are equal. Ratio 3 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [value_added, bought_in]
            assumes: [ratio_assumed__value_added_to_production]
            sign: -1
      - name: ooghe_logit_value_added_to_production
        description: "ooghe_value_added_to_production from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [value_added, bought_in], sign: -1}}
      - name: ooghe_value_added_to_staff_costs
        description: "Value added over staff costs (62). Ratio 4 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [value_added, staff_costs]
            assumes: [ratio_assumed__value_added_to_staff_costs]
            sign: -1
      - name: ooghe_logit_value_added_to_staff_costs
        description: "ooghe_value_added_to_staff_costs from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [value_added, staff_costs], sign: -1}}
      - name: ooghe_leverage
        description: "Return on assets less the average interest rate on debt. Ratio 5 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [profit_before_tax, financial_charges, total_assets, long_term_debt, current_liabilities]
            assumes: [ratio_assumed__leverage]
            sign: -1
      - name: ooghe_logit_leverage
        description: "ooghe_leverage from 0 to 1, where higher is healthier."
        config:
          meta:
            inputs: [profit_before_tax, financial_charges, total_assets, long_term_debt, current_liabilities]
            sign: -1
      - name: ooghe_return_on_assets
        description: "EBIT over total assets. Ratio 6 of Ooghe et al. (2005)."
        config: {meta: {inputs: [ebit, total_assets], assumes: [ratio_assumed__return_on_assets], sign: -1}}
      - name: ooghe_logit_return_on_assets
        description: "ooghe_return_on_assets from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [ebit, total_assets], sign: -1}}
      - name: ooghe_return_on_equity
        description: "Profit for the year over equity. Ratio 7 of Ooghe et al. (2005)."
        config: {meta: {inputs: [net_income, equity], assumes: [ratio_assumed__return_on_equity], sign: -1}}
      - name: ooghe_logit_return_on_equity
        description: "ooghe_return_on_equity from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, equity], sign: -1}}
      - name: ooghe_cash_flow_to_equity
        description: "Cash flow over equity. Ratio 8 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [net_income, depreciation, equity]
            assumes: [ratio_assumed__cash_flow_to_equity]
            sign: -1
      - name: ooghe_logit_cash_flow_to_equity
        description: "ooghe_cash_flow_to_equity from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, depreciation, equity], sign: -1}}
      - name: ooghe_self_financing
        description: "Reserves and profit carried forward over total assets. Ratio 9 of Ooghe et al. (2005)."
        config: {meta: {inputs: [retained_earnings, total_assets], assumes: [ratio_assumed__self_financing], sign: -1}}
      - name: ooghe_logit_self_financing
        description: "ooghe_self_financing from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [retained_earnings, total_assets], sign: -1}}
      - name: ooghe_equity_ratio
        description: "Equity over total assets. Ratio 10 of Ooghe et al. (2005)."
        config: {meta: {inputs: [equity, total_assets], assumes: [ratio_assumed__equity_ratio], sign: -1}}
      - name: ooghe_logit_equity_ratio
        description: "ooghe_equity_ratio from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [equity, total_assets], sign: -1}}
      - name: ooghe_guaranteed_debt
        description: "Guaranteed debts (9061 + 9062) over debts. Ratio 11 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [guaranteed_debt, long_term_debt, current_liabilities]
            assumes: [ratio_assumed__guaranteed_debt]
            sign: -1
      - name: ooghe_logit_guaranteed_debt
        description: "ooghe_guaranteed_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [guaranteed_debt, long_term_debt, current_liabilities], sign: -1}}
      - name: ooghe_short_term_bank_debt
        description: "Short-term bank debt (430/8) over debts due within a year. Ratio 12 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [short_term_bank_debt, current_liabilities]
            assumes: [ratio_assumed__short_term_bank_debt]
            sign: 1
      - name: ooghe_logit_short_term_bank_debt
        description: "ooghe_short_term_bank_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [short_term_bank_debt, current_liabilities], sign: -1}}
      - name: ooghe_cash_flow_to_debt
        description: "Cash flow over all liabilities. Ratio 13 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [net_income, depreciation, total_liabilities]
            assumes: [ratio_assumed__cash_flow_to_debt]
            sign: -1
      - name: ooghe_logit_cash_flow_to_debt
        description: "ooghe_cash_flow_to_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, depreciation, total_liabilities], sign: -1}}
      - name: ooghe_free_cash_flow_to_debt
        description: "Cash flow less investment, over financial debt. Ratio 14 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [net_income, depreciation, investment, financial_debt]
            assumes: [ratio_assumed__free_cash_flow_to_debt]
            sign: -1
      - name: ooghe_logit_free_cash_flow_to_debt
        description: "ooghe_free_cash_flow_to_debt from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [net_income, depreciation, investment, financial_debt], sign: -1}}
      - name: ooghe_overdue_taxes
        description: "Overdue taxes and social security over all such debts (45). Ratio 15 of Ooghe et al. (2005)."
        config: {meta: {inputs: [overdue_debt, tax_and_payroll_debt], assumes: [ratio_assumed__overdue_taxes], sign: 1}}
      - name: ooghe_logit_overdue_taxes
        description: "ooghe_overdue_taxes from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [overdue_debt, tax_and_payroll_debt], sign: -1}}
      - name: ooghe_current_ratio
        description: "Current assets due within a year over short-term liabilities. Ratio 16 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [current_assets, current_liabilities]
            assumes: [ratio_assumed__current_ratio]
            sign: -1
      - name: ooghe_logit_current_ratio
        description: "ooghe_current_ratio from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1}}
      - name: ooghe_cash_to_assets
        description: "Cash and investments other than own shares, over total assets. Ratio 17 of Ooghe et al. (2005)."
        config: {meta: {inputs: [free_cash, total_assets], assumes: [ratio_assumed__cash_to_assets], sign: -1}}
      - name: ooghe_logit_cash_to_assets
        description: "ooghe_cash_to_assets from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [free_cash, total_assets], sign: -1}}
      - name: ooghe_net_cash_ratio
        description: "Cash less short-term financial debts, over current assets due within a year. Ratio 18 of Ooghe et al. (2005)."
        config:
          meta:
            inputs: [cash_at_bank, short_term_financial_debt, current_assets]
            assumes: [ratio_assumed__net_cash_ratio]
            sign: -1
      - name: ooghe_logit_net_cash_ratio
        description: "ooghe_net_cash_ratio from 0 to 1, where higher is healthier."
        config: {meta: {inputs: [cash_at_bank, short_term_financial_debt, current_assets], sign: -1}}
      - name: ov82_overdue_debt
        description: "Overdue taxes and social security over short-term liabilities."
        config: {meta: {inputs: [overdue_debt, current_liabilities], sign: 1}}
      - name: ov82_cash
        description: "Cash at bank (54/58) over current assets due within a year."
        config: {meta: {inputs: [cash_at_bank, current_assets], sign: -1}}
      - name: ov82_stocks
        description: "Work in progress and finished goods over stocks, receivables and accruals."
        config: {meta: {inputs: [produced_stocks, inventories, receivables], sign: 1}}
      - name: ov82_bank_debt
        description: "Short-term bank debt over short-term liabilities."
        config: {meta: {inputs: [short_term_bank_debt, current_liabilities], sign: 1}}
      - name: ojd_has_positive_leverage
        description: "1 if the return on assets exceeds the interest rate on debt."
        config:
          meta:
            inputs: [profit_before_tax, financial_charges, total_assets, long_term_debt, current_liabilities]
            sign: -1
      - name: ojd_self_financing
        description: "Retained earnings over the total less accruals."
        config: {meta: {inputs: [retained_earnings, total_assets], sign: -1}}
      - name: ojd_working_capital_need
        description: "Stocks and receivables less trade, tax and payroll debts and advances, over total assets."
        config: {meta: {inputs: [working_capital_need, total_assets], sign: 1}}
      - name: ojd_operating_return
        description: "Operating result over operating assets."
        config: {meta: {inputs: [operating_result, operating_assets], sign: -1}}
      - name: ojd_publication_lag
        description: "Days from the closing date to the deposit."
        config: {meta: {inputs: [filed_on], sign: 1}}
      - name: ojd_ebitda_after_investment
        description: "EBITDA less investment, over total assets."
        config: {meta: {inputs: [ebitda, investment, total_assets], sign: -1}}
      - name: ojd_affiliates
        description: "Claims on and commitments to affiliated companies, over total assets."
        config: {meta: {inputs: [affiliate_exposure, total_assets], sign: 1}}
      - name: ojd_debt_ratio
        description: "Debts over the total less accruals."
        config: {meta: {inputs: [long_term_debt, current_liabilities, total_assets], sign: 1}}

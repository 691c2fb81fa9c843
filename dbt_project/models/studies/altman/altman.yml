# models/studies/README.md explains the meta.
models:
  - name: int_altman
    description: Adds the variables of Altman's Z-scores.
    config:
      meta:
        reasons:
          altman_working_capital:
            {label: Working capital / assets, unit: percent, features: {altman_working_capital: 0.13}}
          altman_market_value_to_debt:
            {label: Market value / liabilities, unit: number, features: {altman_market_value_to_debt: 0.55}}
          altman_equity_to_debt: {label: Equity / liabilities, unit: number, features: {altman_equity_to_debt: 0.55}}
          altman_asset_turnover: {label: Turnover / assets, unit: number, features: {altman_asset_turnover: 0.94}}
    columns:
      - name: altman_working_capital
        description: "Working capital over total assets. X1."
        config: {meta: {inputs: [current_assets, current_liabilities, total_assets], sign: -1}}
      - name: altman_market_value_to_debt
        description: "Market value of equity over liabilities. X4 of Z."
        config: {meta: {inputs: [market_value_of_equity, total_liabilities], sign: -1}}
      - name: altman_equity_to_debt
        description: "Book equity over liabilities. X4 of Z' and Z''."
        config: {meta: {inputs: [equity, total_liabilities], sign: -1}}
      - name: altman_asset_turnover
        description: "Turnover (70) over total assets. X5."
        config: {meta: {inputs: [revenue, total_assets], sign: -1}}

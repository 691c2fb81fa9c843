# models/studies/README.md explains the meta.
models:
  - name: int_general_2026
    description: Adds the ratios and populations of our own models for companies of any country.
    config:
      meta:
        populations: [general, general_balance]
        stand_ins: [ebit_assumed]
        reasons:
          general_net_return: {label: Profit / assets, unit: percent, features: {general_net_return: 0.03}}
          general_ebit_return: {label: EBIT / assets, unit: percent, features: {general_ebit_return: 0.05}}
          general_leverage: {label: Liabilities / assets, unit: percent, features: {general_leverage: 0.65}}
          general_working_capital:
            {label: Working capital / assets, unit: percent, features: {general_working_capital: 0.15}}
          general_current_ratio:
            {label: Current assets / short-term debt, unit: number, features: {general_current_ratio: 1.41}}
          general_quick_ratio: {label: Quick ratio, unit: number, features: {general_quick_ratio: 1.12}}
    columns:
      - name: general_net_return
        description: "Net income over total assets."
        config: {meta: {inputs: [net_income, total_assets], sign: -1}}
      - name: general_ebit_return
        description: "EBIT over total assets. Failing that, the operating, pre-tax or net result stands in."
        config: {meta: {inputs: [ebit, total_assets], assumes: [ebit_assumed], sign: -1}}
      - name: general_leverage
        description: "All liabilities over total assets."
        config: {meta: {inputs: [total_liabilities, total_assets], sign: 1}}
      - name: general_working_capital
        description: "Current assets less current liabilities, over total assets."
        config: {meta: {inputs: [current_assets, current_liabilities, total_assets], sign: -1}}
      - name: general_current_ratio
        description: "Current assets over current liabilities, or 1000 if those are nil."
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1}}
      - name: general_quick_ratio
        description: "Current assets less any stated inventories, over current liabilities, or 1000 if those are nil."
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1}}

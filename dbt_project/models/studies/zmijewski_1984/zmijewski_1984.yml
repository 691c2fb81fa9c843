# models/studies/README.md explains the meta.
models:
  - name: int_zmijewski_1984
    description: Adds the variables of Zmijewski (1984).
    config:
      meta:
        reasons:
          zmijewski_leverage: {label: Liabilities / assets, unit: percent, features: {zmijewski_leverage: 0.65}}
          zmijewski_liquidity:
            {label: Current assets / short-term debt, unit: number, features: {zmijewski_liquidity: 1.41}}
    columns:
      - name: zmijewski_leverage
        description: "All liabilities (16 + 17/49) over total assets. FINL."
        config: {meta: {inputs: [total_liabilities, total_assets], sign: 1}}
      - name: zmijewski_liquidity
        description: "Current assets (29/58) over debts due within a year (42/48), and at most 100. LIQ."
        config: {meta: {inputs: [current_assets, current_liabilities], assumes: [ratio_capped], sign: -1}}

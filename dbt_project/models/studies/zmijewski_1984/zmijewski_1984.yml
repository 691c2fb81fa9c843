# models/studies/README.md explains the meta.
models:
  - name: int_zmijewski_1984
    description: Adds the variables of Zmijewski (1984).
    columns:
      - name: zmijewski_leverage
        description: "All liabilities (16 + 17/49) over total assets. FINL."
        config: {meta: {inputs: [total_liabilities, total_assets], sign: 1}}
      - name: zmijewski_liquidity
        description: "Current assets (29/58) over debts due within a year (42/48). LIQ."
        config: {meta: {inputs: [current_assets, current_liabilities], sign: -1}}

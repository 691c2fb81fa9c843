# models/studies/README.md explains the meta.
models:
  - name: int_soares_2006
    description: Adds the variables of Soares (2006).
    config:
      meta:
        populations: [manufacturing]
        stand_ins: [output_gap_assumed]
    columns:
      - name: bdp_debt_ratio
        description: "Debts less group loans, over total assets. DIV of Soares (2006)."
        config:
          meta:
            inputs: [long_term_debt, current_liabilities, total_assets]
            assumes: [group_loans_assumed]
            sign: 1
      - name: bdp_asset_financing
        description: "Equity and group loans less fixed assets, over total assets. EFA."
        config: {meta: {inputs: [equity, fixed_assets, total_assets], assumes: [group_loans_assumed], sign: -1}}
      - name: bdp_has_financial_debt
        description: "1 if the company has financial debts. DFIN."
        config: {meta: {inputs: [financial_debt], sign: 1}}
      - name: bdp_output_gap
        description: "The output gap of the year after the accounts, in per cent."
        config: {meta: {assumes: [output_gap_assumed], sign: 0}}

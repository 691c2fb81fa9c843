# models/studies/README.md explains the meta.
models:
  - name: int_soares_2006
    description: Adds the variables of Soares (2006).
    config:
      meta:
        populations: [manufacturing]
        stand_ins: [output_gap_assumed]
        reasons:
          bdp_debt_ratio: {label: Debt outside the group / assets, unit: percent, features: {bdp_debt_ratio: 0.62}}
          bdp_asset_financing:
            {label: Own funds less fixed assets / assets, unit: percent, features: {bdp_asset_financing: -0.04}}
          bdp_has_financial_debt:
            label: Has financial debt
            unit: flag
            features: {bdp_has_financial_debt: 1}
            higher: Having financial debt
            lower: Having no financial debt
          bdp_output_gap: {label: Output gap, unit: points, features: {bdp_output_gap: 0}}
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

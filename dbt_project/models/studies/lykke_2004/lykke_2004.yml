# models/studies/README.md explains the meta.
# The paper gives no bounds. Those below are ours: the 1st and 99th percentiles of 5,674 real Belgian filings.
models:
  - name: int_lykke_population
    description: Adds the population dn, the Danish sectors and the bands of staff.
  - name: int_lykke_ratios
    description: Adds the four Danish ratios, before winsorisation, and the legal minimum of capital in kroner.
  - name: dn_sector_medians
    description: The median operating return of each Danish sector, year and country that has enough filings.
  - name: dn_percentiles
    description: Each year's own percentiles of the Danish ratios, in each country.
  - name: dn_bounds
    description: The bounds of the Danish ratios in each country, and each year from 1900 to 2100.
  - name: dn_bounds_by_year
    description: dn_bounds with one row for each year and country.
  - name: int_lykke_2004
    description: Adds the variables of Lykke, Pedersen and Vinther (2004).
    config:
      meta:
        populations: [dn]
        segments: [dn_sector, staff_band]
        stand_ins: [remark_assumed]
        reasons:
          dn_adjusted_return: {label: Return above its sector, unit: points, features: {dn_adjusted_return: 0}}
          dn_solvency: {label: Equity / assets, unit: points, features: {dn_solvency: 35}}
          dn_size:
            label: "Size, as the log of assets"
            unit: number
            features: {dn_size: 8}
            higher: A larger size
            lower: A smaller size
          dn_reduced_liquidity:
            {label: Short-term debt / operating result, unit: number, features: {dn_reduced_liquidity: 2}}
          dn_debt_ratio: {label: Short-term debt / assets, unit: percent, features: {dn_debt_ratio: 0.33}}
          dn_has_remark:
            label: Auditor's remark
            unit: flag
            features: {dn_has_remark: 0}
            higher: A remark by the auditor
            lower: Having no remark by the auditor
          dn_is_private:
            label: Private limited company
            unit: flag
            features: {dn_is_private: 1}
            higher: Being a private limited company
            lower: Not being a private limited company
          dn_has_capital_shortfall:
            label: Another such loss would breach the minimum capital
            unit: flag
            features: {dn_has_capital_shortfall: 0}
            higher: A loss that threatens the minimum capital
            lower: Having no loss that threatens the minimum capital
    columns:
      - name: dn_adjusted_return
        description: "Operating result over total assets, less its sector's median, in per cent. Winsorised."
        config:
          meta:
            inputs: [operating_result, total_assets]
            assumes: [no_bounds, sector_median_assumed]
            sign: -1
            bounds: [-82, 67]
      - name: dn_solvency
        description: "Equity over total assets, in per cent. Winsorised."
        config: {meta: {inputs: [equity, total_assets], assumes: [no_bounds], sign: -1, bounds: [-242, 99.5]}}
      - name: dn_size
        description: "ln(total assets in thousands of Danish kroner)."
        config: {meta: {inputs: [total_assets, exchange_rate], sign: -1}}
      - name: dn_reduced_liquidity
        description: "Debts due within a year over the operating result. Winsorised."
        config:
          meta: {inputs: [current_liabilities, operating_result], assumes: [no_bounds], sign: 1, bounds: [-176, 154]}
      - name: dn_debt_ratio
        description: "Debts due within a year over total assets. Winsorised."
        config:
          meta: {inputs: [current_liabilities, total_assets], assumes: [no_bounds], sign: 1, bounds: [0, 2.82]}
      - name: dn_has_remark
        description: "1 if the auditor made a critical comment."
        config: {meta: {assumes: [remark_assumed], sign: 1}}
      - name: dn_is_private
        description: "1 for a private limited company."
        config: {meta: {inputs: [legal_form], sign: 1}}
      - name: dn_has_capital_shortfall
        description: "1 if the year's loss, repeated once, takes equity below the legal minimum capital at the closing date."
        config: {meta: {inputs: [net_income, equity, exchange_rate], sign: 1}}

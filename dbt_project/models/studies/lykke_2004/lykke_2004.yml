# models/studies/README.md explains the meta.
models:
  - name: int_lykke_population
    description: Adds the population dn, the Danish sectors and the bands of staff.
  - name: int_lykke_ratios
    description: Adds the four Danish ratios, before winsorisation.
  - name: dn_sector_medians
    description: The median operating return of each Danish sector and year that has enough filings.
  - name: dn_percentiles
    description: Each year's own percentiles of the Danish ratios.
  - name: dn_bounds
    description: The bounds of the Danish ratios in each year from 1900 to 2100.
  - name: dn_bounds_by_year
    description: dn_bounds with one row for each year.
  - name: int_lykke_2004
    description: Adds the variables of Lykke, Pedersen and Vinther (2004).
    config:
      meta:
        populations: [dn]
        segments: [dn_sector, staff_band]
        stand_ins: [remark_assumed]
    columns:
      - name: dn_adjusted_return
        description: "Operating result over total assets, less its sector's median, in per cent. Winsorised."
        config:
          meta:
            inputs: [operating_result, total_assets]
            assumes: [no_bounds, sector_median_assumed]
            sign: -1
            bounds: []
      - name: dn_solvency
        description: "Equity over total assets, in per cent. Winsorised."
        config: {meta: {inputs: [equity, total_assets], assumes: [no_bounds], sign: -1, bounds: []}}
      - name: dn_size
        description: "ln(total assets in thousands of Danish kroner)."
        config: {meta: {inputs: [total_assets, exchange_rate], sign: -1}}
      - name: dn_reduced_liquidity
        description: "Debts due within a year over the operating result. Winsorised."
        config: {meta: {inputs: [current_liabilities, operating_result], assumes: [no_bounds], sign: 1, bounds: []}}
      - name: dn_debt_ratio
        description: "Debts due within a year over total assets. Winsorised."
        config: {meta: {inputs: [current_liabilities, total_assets], assumes: [no_bounds], sign: 1, bounds: []}}
      - name: dn_has_remark
        description: "1 if the auditor made a critical comment."
        config: {meta: {assumes: [remark_assumed], sign: 1}}
      - name: dn_is_private
        description: "1 for a private limited company."
        config: {meta: {inputs: [legal_form], sign: 1}}
      - name: dn_has_capital_shortfall
        description: "1 if the year's loss, repeated once, takes equity below the legal minimum capital."
        config: {meta: {inputs: [net_income, equity, exchange_rate], sign: 1}}

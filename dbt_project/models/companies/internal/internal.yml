models:
  - name: sector_quartiles
    description: The quartiles of each ratio in each sector, year and country, among the filings that the primary models cover.
  - name: int_groups
    description: Each filing's sector, size, age, staff, region, country, legal form and format.
  - name: int_overrides
    description: Each company's last override, if it has not ended.

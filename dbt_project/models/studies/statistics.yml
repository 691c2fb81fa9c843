models:
  - name: nbb_percentiles
    description: Each year's own percentiles, however few its filings.
  - name: nbb_bounds
    description: The bounds of each ratio in each year from 1900 to 2100.
  - name: nbb_bounds_by_year
    description: nbb_bounds with one row for each year.
  - name: dn_sector_medians
    description: The median operating return of each Danish sector and year that has enough filings.
  - name: dn_percentiles
    description: Each year's own percentiles of the Danish ratios.
  - name: dn_bounds
    description: The bounds of the Danish ratios in each year from 1900 to 2100.
  - name: dn_bounds_by_year
    description: dn_bounds with one row for each year.
  - name: ooghe_means
    description: Each year's mean value added and staff costs per employee.
  - name: score_percentiles
    description: The 99 percentiles of each version's score in each year with ten scores or more, signed so that higher is healthier.

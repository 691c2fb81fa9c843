models:
  - name: nbb_published_percentiles
    description: The 1st and 99th percentiles of 2006.
  - name: nbb_percentiles
    description: Each year's own percentiles, however few its filings.
  - name: nbb_bounds
    description: The bounds of each ratio in each year from 1900 to 2100.
  - name: nbb_bounds_by_year
    description: nbb_bounds with one row for each year.

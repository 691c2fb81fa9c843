models:
  - name: winsor_bounds
    description: One row for each population, year with filings and ratio, with the bounds to which it is clipped.
    columns:
      - {name: population, description: "The filings that the percentiles are taken from, nbb, or dn while a Danish model is active."}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: feature, description: The ratio.}
      - {name: lower_bound, description: The 1st percentile., data_tests: [not_null]}
      - {name: upper_bound, description: The 99th percentile., data_tests: [not_null]}
      - {name: filings, description: "The filings of this year and population with a known ratio, at the last build."}
      - {name: bounds_source, description: "{{ doc('bounds_source') }}"}
      - {name: source_year, description: The year that the bounds are from. NULL for the published ones.}

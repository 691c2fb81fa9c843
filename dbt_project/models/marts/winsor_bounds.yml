models:
  - name: winsor_bounds
    description: One row for each population, country, year with filings and ratio, with the bounds to which it is clipped.
    columns:
      - {name: population, data_type: text, description: "The filings that the percentiles are taken from, nbb, or dn while a Danish model is active."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: feature, data_type: text, description: The ratio.}
      - {name: lower_bound, data_type: float8, description: The 1st percentile.}
      - {name: upper_bound, data_type: float8, description: The 99th percentile.}
      - {name: filings, data_type: bigint, description: "The filings of this year and population with a known ratio, at the last build."}
      - {name: bounds_source, data_type: text, description: "{{ doc('finhealth_bounds_source') }} The Danish models have fallback in place of published."}
      - {name: source_year, data_type: integer, description: The year that the bounds are from. NULL for published and fallback ones.}
      - {name: country, data_type: text, description: "{{ doc('finhealth_peer_country') }}"}

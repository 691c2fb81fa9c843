# The features follow these columns. models/studies/vivet_2011/vivet_2011.yml describes them.
models:
  - name: features
    description: >-
      One row for each current filing, with what models are made of: the ratios clipped to their year's
      bounds, their logs, dummies, size and age, each numeric extra column as extra_NAME, and the user's own formulas.
    config: {meta: {lists_features: true}}
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}

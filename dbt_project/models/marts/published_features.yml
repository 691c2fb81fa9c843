# The features follow these columns. Each study's YAML describes its own.
models:
  - name: published_features
    description: >-
      One row for each current filing, with the variables of the published models other than the flagship.
      In dbt's docs, each variable is described on its study's view, such as int_altman.
    config: {meta: {lists_features: true}}
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: sector, data_type: text, description: The broad sector of the main activity.}
      - {name: dn_sector, data_type: text, description: "The sector of the Danish models, or other."}
      - {name: staff_band, data_type: text, description: "The Danish models' band of staff: 1, 2-10, 11-20, 21-100 or over_100."}

models:
  - name: class_migration
    description: "One row for each model, country, year and pair of classes, for companies that it classed in both years."
    columns:
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: from_class, data_type: integer, description: "The class a year earlier."}
      - {name: to_class, data_type: integer, description: "The class in this year."}
      - {name: companies, data_type: bigint, description: "How many companies."}
      - {name: share, data_type: float8, description: "The share, as a fraction."}
      - {name: is_small_group, data_type: boolean, description: "Whether the group has fewer filings than the setting minimum_peers."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_peer_country') }}"}

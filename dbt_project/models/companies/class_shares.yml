models:
  - name: class_shares
    description: "One row for each model, country, year, group and class. Groups are by sector, size and region, and all."
    columns:
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: dimension, data_type: text, description: "What the group is made by, or all."}
      - {name: member, data_type: text, description: "The group."}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: filings, data_type: bigint, description: "How many filings."}
      - {name: share, data_type: float8, description: "The share, as a fraction."}
      - {name: is_small_group, data_type: boolean, description: "Whether the group has fewer filings than the setting minimum_peers."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_peer_country') }}"}

models:
  - name: watchlist
    description: "One row for each warning that a company's standing, latest filing or ledger raises."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: flag, data_type: text, description: "failed, reorganising, liquidation, ceased, later_event, vulnerable (by the model's classes), negative_equity, downgrade, lost_class, late_accounts, overdue, over_limit or review_override."}
      - {name: severity, data_type: integer, description: "1 for a standing other than active, 2 for a grave sign, 3 for one that is worth a look, and 4 for a minor one."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}
      - {name: final_class, data_type: integer, description: "{{ doc('finhealth_final_class') }}"}

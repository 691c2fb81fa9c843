models:
  - name: filing_facts
    description: "One row for each current filing, with its class and what to group it by."
    columns: &columns
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: status, data_type: text, description: "{{ doc('finhealth_status') }}"}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: score, data_type: float8, description: "The score, on the model's own scale."}
      - {name: probability, data_type: float8, description: "{{ doc('finhealth_probability') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: size_class, data_type: integer, description: "1 below 250,000 euros of assets, 2 below 5 million, else 3."}
      - {name: region, data_type: text, description: "Brussels, Flanders or Wallonia, for a Belgian company whose postal code has the Belgian form."}
      - {name: currency, data_type: text, description: "Of the amounts."}
      - {name: total_assets, data_type: float8, description: "Total assets."}
      - {name: equity, data_type: float8, description: "Equity."}
      - {name: financial_debt, data_type: float8, description: "Financial debts (170/4 + 42 + 43)."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: higher_is_riskier, data_type: boolean, description: "The direction of the score."}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: filing_facts_by_model
    description: "The same as filing_facts, for every version that is active or kept built. Filter on model and model_version."
    columns: *columns

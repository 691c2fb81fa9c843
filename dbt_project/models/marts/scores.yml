models:
  - name: scores
    description: One row for each current filing and active model.
    columns: &columns
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: model, data_type: text, description: The model's name.}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: status, data_type: text, description: "{{ doc('finhealth_status') }}"}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: score, data_type: float8, description: "The score, on the model's own scale."}
      - {name: higher_is_riskier, data_type: boolean, description: The direction of the score.}
      - {name: probability, data_type: float8, description: "The probability of failure, as a fraction. NULL if the model gives none."}
      - {name: health_class, data_type: integer, description: From 1 (healthiest) to class_count. NULL if the model has no classes.}
      - {name: class_count, data_type: integer, description: How many classes the model has.}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}

  - name: stored_scores
    description: >-
      The rows of scores as of the last build or refresh. While the setting stored_scores is none, they are live.
    columns: *columns

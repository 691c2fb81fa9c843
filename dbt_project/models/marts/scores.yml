models:
  - name: scores
    description: One row for each current filing and active model.
    columns: &columns
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: model, description: The model's name.}
      - {name: model_version, description: "{{ doc('model_version') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: reasons, description: "{{ doc('reasons') }}"}
      - {name: score, description: "The score, on the model's own scale."}
      - {name: higher_is_riskier, description: The direction of the score.}
      - {name: probability, description: "The probability of failure, as a fraction. NULL if the model gives none."}
      - {name: health_class, description: From 1 (healthiest) to class_count. NULL if the model has no classes.}
      - {name: class_count, description: How many classes the model has.}
      - {name: class_label, description: "{{ doc('class_label') }}"}

  - name: stored_scores
    description: >-
      The rows of scores as of the last build or refresh. While the setting stored_scores is none, they are live.
    columns: *columns

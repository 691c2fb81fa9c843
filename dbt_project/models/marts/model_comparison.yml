models:
  - name: model_comparison
    description: One row for each current filing and active model, with the models side by side on one scale.
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: model, description: The model's name.}
      - {name: model_version, description: "{{ doc('model_version') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: health_class, description: From 1 (healthiest) to class_count.}
      - {name: class_count, description: How many classes the model has.}
      - name: risk_percentile
        description: >-
          From 0.01 (safest) to 1 (riskiest), among the filings of the year that this model scores, at the last build.
          NULL if there were fewer than ten.
      - {name: models_compared, description: How many models give this filing a percentile.}
      - {name: mean_percentile, description: Their mean.}
      - {name: spread, description: Their highest less their lowest.}
      - {name: gap, description: This model's percentile less the mean. Positive if it is harsher than the others.}
      - {name: models_disagree, description: Whether the spread is 0.5 or more.}

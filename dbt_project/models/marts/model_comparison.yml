models:
  - name: model_comparison
    description: One row for each current filing and active model, with the models side by side on one scale.
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: model, data_type: text, description: The model's name.}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: status, data_type: text, description: "{{ doc('finhealth_status') }}"}
      - {name: health_class, data_type: integer, description: From 1 (healthiest) to class_count.}
      - {name: class_count, data_type: integer, description: How many classes the model has.}
      - name: risk_percentile
        data_type: float8
        description: >-
          From 0.01 (safest) to 1 (riskiest), among the filings of the year and country that this model scores, at the last build.
          NULL if there were fewer than ten.
      - {name: models_compared, data_type: integer, description: How many models give this filing a percentile.}
      - {name: mean_percentile, data_type: float8, description: Their mean.}
      - {name: spread, data_type: float8, description: Their highest less their lowest.}
      - {name: gap, data_type: float8, description: This model's percentile less the mean. Positive if it is harsher than the others.}
      - {name: models_disagree, data_type: boolean, description: Whether the spread is 0.5 or more.}

models:
  - name: monitoring
    description: "One row for each check and year, with a traffic light."
    columns:
      - {name: measure, data_type: text, description: "stability, bounds_drift, auc, observed_to_expected, provisional_share or unscored_share."}
      - {name: model, data_type: text, description: "The model's name. NULL for a check of the data."}
      - {name: subject, data_type: text, description: "The feature, or score or status."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: value, data_type: float8, description: "The value."}
      - {name: light, data_type: text, description: "green, amber or red."}
      - {name: is_latest, data_type: boolean, description: "Whether this is the last year of this check."}

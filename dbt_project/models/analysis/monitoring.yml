models:
  - name: monitoring
    description: "One row for each check and year, with a traffic light."
    columns:
      - {name: measure, description: "stability, bounds_drift, auc, observed_to_expected, provisional_share or unscored_share."}
      - {name: model, description: "The model's name. NULL for a check of the data."}
      - {name: subject, description: "The feature, or score or status."}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: value, description: "The value."}
      - {name: light, description: "green, amber or red."}
      - {name: is_latest, description: "Whether this is the last year of this check."}

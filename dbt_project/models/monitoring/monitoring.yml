models:
  - name: monitoring
    description: "One row for each check and year, with a traffic light."
    config:
      meta:
        # `finhealth validate` reads these too, for its verdict.
        levels: {fewest_failures: 10, red_auc: 0.65, red_deviations: 3}
    columns:
      - {name: measure, data_type: text, description: "stability, bounds_drift, auc, observed_to_expected, provisional_share or unscored_share."}
      - {name: model, data_type: text, description: "The model's name. NULL for a check of the data."}
      - {name: subject, data_type: text, description: "The feature, or score or status."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: value, data_type: float8, description: "The value. NULL if it could not be measured."}
      - {name: light, data_type: text, description: "green, amber or red, or grey if too little is known to say."}
      - {name: is_latest, data_type: boolean, description: "Whether this is the last year of this check that is not grey. If all are grey, the last year."}
      - {name: label, data_type: text, description: "For auc and observed_to_expected, the label that the model is judged on."}
      - {name: horizon_days, data_type: integer, description: "That label's horizon, if it has one."}
      - {name: as_of, data_type: date, description: "The date up to which that label takes the events to be complete."}
      - {name: in_sample, data_type: boolean, description: "For the same checks, whether the model learnt from these filings. If so, the figure is no test."}

models:
  - name: health_classes
    description: One row for each class of each version of each model.
    columns:
      - {name: model, data_type: text, description: "The model's name."}
      - {name: model_version, data_type: integer, description: "1, 2, ..."}
      - {name: is_active, data_type: boolean, description: "Whether the views score with this version."}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: cutoff, data_type: float8, description: "The riskiest score that is still in the class."}
      - {name: share, data_type: float8, description: "The share of the model's sample in the class."}
      - {name: failure_rate, data_type: float8, description: "The share of the class that failed in that sample, over the model's own horizon."}
      - {name: failure_rate_1y, data_type: float8, description: "The share that failed within 1 year."}
      - {name: failure_rate_2y, data_type: float8, description: "The share that failed within 2 years."}
      - {name: failure_rate_3y, data_type: float8, description: "The share that failed within 3 years."}
      - {name: failure_rate_5y, data_type: float8, description: "The share that failed within 5 years."}
      - {name: failure_rate_10y, data_type: float8, description: "The share that failed within 10 years."}
      - {name: failures, data_type: integer, description: "How many in the class failed. If none did, its rates are predicted and not counted. NULL if it is not known."}

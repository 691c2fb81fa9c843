models:
  - name: flagship_classes
    description: One row for each class of the active version of nbb_2011.
    columns:
      - {name: health_class, data_type: integer, description: From 1 (healthiest) to 10.}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: cutoff, data_type: float8, description: The riskiest score that is still in the class.}
      - {name: failure_rate_3y, data_type: float8, description: The share of the class that failed within three years.}

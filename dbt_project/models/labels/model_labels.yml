models:
  - name: model_labels
    description: One row for each version of each model, with what it predicts and the filings that it learnt from.
    columns:
      - {name: model, data_type: text, description: The model's name.}
      - {name: model_version, data_type: integer, description: "1, 2, ..."}
      - {name: label, data_type: text, description: "failed, horizon, last-account, given, occurrence or entry. NULL if the model states none."}
      - {name: horizon_days, data_type: integer, description: "label_days, or failing that probability_days. NULL if the model states neither."}
      - {name: as_of, data_type: date, description: The --as-of date of the fit or calibration. NULL if none was given.}
      - {name: failure_events, data_type: text, description: "The events that counted as failure, with commas between them."}
      - {name: train_from, data_type: integer, description: The first fiscal year of the training rows. NULL for a published model.}
      - {name: train_to, data_type: integer, description: Their last fiscal year.}
      - {name: test_from, data_type: integer, description: The first fiscal year that was held out with --test.}
      - {name: test_to, data_type: integer, description: The last one.}
      - {name: split_column, data_type: text, description: The column that parted training from test rows.}
      - {name: calibrated_from, data_type: integer, description: The first fiscal year of the calibration's rows. NULL if there was no calibration.}
      - {name: calibrated_to, data_type: integer, description: Their last fiscal year.}
      - {name: calibration_split_column, data_type: text, description: The column whose training rows the calibration took.}
      - {name: weight_column, data_type: text, description: "The column of sampling weights, which also weighs the model's checks."}
      - {name: failure_weight, data_type: float8, description: "How many times a failure of the sample counts, so that it fails at the base rate."}
      - {name: weighted_from, data_type: integer, description: The first fiscal year of that sample.}
      - {name: weighted_to, data_type: integer, description: Its last fiscal year.}
      - {name: label_days, data_type: integer, description: "The days that must have passed before a filing gets this label. NULL leaves that to the setting horizon_days."}
      - {name: probability_days, data_type: integer, description: "The days after the closing date that a probability covers. NULL if the model states none."}
      - {name: assumed_rate, data_type: float8, description: "{{ doc('finhealth_assumed_rate') }}"}

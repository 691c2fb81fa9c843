models:
  - name: int_model_samples
    description: Whether each filing is a training row or a test row of each version.
    config:
      meta:
        # What a column of --split may say for each part, in any case. The Python package reads this too.
        words:
          train: [train, training, "0", "false"]
          test: [test, testing, holdout, "1", "true"]

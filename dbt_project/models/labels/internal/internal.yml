models:
  - name: int_horizons
    description: For each version, the period of its probability, and what that rests on.
  - name: int_label_definitions
    description: The label, horizon, as-of date and failure events of the settings, and of each active model.
  - name: int_label_digests
    description: A checksum of each year's labels, under the active models' own definitions.
  - name: int_label_settings
    description: One row with the settings of the labels.
  - name: int_labels
    description: The labels of each filing under each of those definitions.
  - name: int_outcomes
    description: The dates of the failures of each company that ever failed, under each definition of the labels.
  - name: int_overdue_labels
    description: The two Portuguese labels of each company and fiscal year.
  - name: int_own_labels
    description: Each filing's label under each definition that an active model has.
  - name: int_shared_labels
    description: For each active model, the name under which int_own_labels has its label.
  - name: int_undated_ends
    description: The companies that the register shows as failed or ended, with no event that gives the date.

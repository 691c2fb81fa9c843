models:
  - name: int_backtests
    description: The AUC, and the observed and expected failures, of each active model in each year that has its label.
  - name: int_explained
    description: Each filing under each built model, with the parts from which its reasons are made.
  - name: int_label_definitions
    description: The label, horizon, as-of date and failure events of the settings, and of each active model.
  - name: int_label_settings
    description: One row with the settings of the labels.
  - name: int_labels
    description: The labels of each filing under each of those definitions.
  - name: int_model_samples
    description: Whether each filing is a training row or a test row of each version.
  - name: int_outcomes
    description: The dates of the failures of each company that ever failed, under each definition of the labels.
  - name: int_overdue_labels
    description: The two Portuguese labels of each company and fiscal year.
  - name: int_primary
    description: The row of int_explained that each filing takes.
  - name: int_reasons
    description: The label, the unit and the words of each reason.
  - name: int_stability
    description: The population stability index of each feature and score against the year before.
  - name: int_undated_ends
    description: The companies that the register shows as failed or ended, with no event that gives the date.
  - name: median_companies
    description: The primary models' features for the median company of each year that has enough filings.
  - name: sector_quartiles
    description: The quartiles of each ratio in each sector and year, among the filings that the primary models cover.

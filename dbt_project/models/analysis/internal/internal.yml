models:
  - name: int_backtests
    description: The AUC, and the observed and expected failures, of each active model in each year that has its label.
  - name: int_explained
    description: Each filing under each built model, with the parts from which its reasons are made.
  - name: int_feature_spreads
    description: The 200 quantiles of each feature in each year.
  - name: int_followed_years
    description: The fiscal years after which the data goes on, so that missing accounts are a sign.
  - name: int_label_definitions
    description: The label, horizon, as-of date and failure events of the settings, and of each active model.
  - name: int_label_digests
    description: A checksum of each year's labels, under the active models' own definitions.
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
  - name: int_own_labels
    description: Each filing's label under each active model's own definition.
  - name: int_primary
    description: The row of int_explained that each filing takes.
  - name: int_reasons
    description: The label, the unit and the words of each reason.
  - name: int_score_spreads
    description: The 200 quantiles of each active model's scores in each year, and how many filings it scores.
  - name: int_stability
    description: The population stability index of each feature and score against the year before.
  - name: int_undated_ends
    description: The companies that the register shows as failed or ended, with no event that gives the date.
  - name: median_companies
    description: The primary models' features for the median company of each year and country that has enough filings.
  - name: sector_quartiles
    description: The quartiles of each ratio in each sector, year and country, among the filings that the primary models cover.

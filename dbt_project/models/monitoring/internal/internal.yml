models:
  - name: int_backtests
    description: The AUC, and the observed and expected failures, of each active model in each year that has its label.
  - name: int_feature_spreads
    description: The 200 quantiles of each feature in each year.
  - name: int_score_spreads
    description: The 200 quantiles of each active model's scores in each year, and how many filings it scores.
  - name: int_stability
    description: The population stability index of each feature and score against the year before, with its counts.

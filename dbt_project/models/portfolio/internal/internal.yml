models:
  - name: int_followed_years
    description: The fiscal years after which the data goes on, so that missing accounts are a sign.
  - name: int_choices
    description: One row for the models in use, and one for each version that is active or kept built.
  - name: int_chosen_health
    description: What the watchlist and the portfolios need of each company's latest filing, under each of those.
  - name: int_override_risks
    description: Each override that has not ended, with the probability that its class stands for.

models:
  - name: int_followed_years
    description: The fiscal years after which the data goes on, so that missing accounts are a sign.

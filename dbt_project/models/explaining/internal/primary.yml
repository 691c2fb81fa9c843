models:
  - name: int_primary
    description: The row of int_candidates that each filing takes.
    config:
      meta:
        # In the setting foreign_models, a model whose name starts like this takes only the filings of that country.
        # Any other takes all filings from abroad. The Python package reads this too.
        home_countries: {dn_2004: DK}

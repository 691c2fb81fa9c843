models:
  - name: int_provision_rates
    description: Each debtor in each of the five buckets, with what it owes there and the share that is provided for.

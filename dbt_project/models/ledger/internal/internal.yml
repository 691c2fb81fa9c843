models:
  - name: int_exposures
    description: Each exposure, under the company that its debtor is linked to.
  - name: int_open_items
    description: Each open item, with its bucket and its value in the currency of the setting.
  - name: int_balances
    description: What each debtor owes in each portfolio and bucket, after its credit notes.

models:
  - name: int_companies
    description: Each company with its broad sector.
  - name: int_amounts
    description: Each current filing with the amounts that ratios are made of.

models:
  - name: int_explained
    description: Each filing under each built model, with the parts from which its reasons are made.
  - name: int_reasons
    description: The label, the unit and the words of each reason.
  - name: median_companies
    description: The primary models' features for the median company of each year and country that has enough filings.

models:
  - name: int_candidates
    description: Each filing under each model in use that may take it.
  - name: int_factors
    description: Each factor of each score under each built version, with its value for the filing and for the median company.
  - name: int_primary_factors
    description: Those factors under the model in use that takes each filing.
  - name: int_chosen_factors
    description: Both of those, so that one query explains either.
  - name: int_comparisons
    description: Each of those beside the median company's, and beside that of the company's filing before.
  - name: int_effects
    description: Each reason's share of the distance between two scores, in numbers and in words.
  - name: int_reasons
    description: The label, the unit and the words of each reason.
  - name: median_companies
    description: The primary models' features for the median company of each year and country that has enough filings.

models:
  - name: int_custom_features
    description: The features of all studies, and the user's own formulas.
    config:
      meta:
        # The amounts of int_common that a formula may use. They hide the items of the same name.
        amounts:
          total_assets: "10/49, else 20/58."
          equity: "10/15, else the total less the liabilities."
          total_liabilities: "As given, else 16 + 17/49, else the total less equity."
          retained_earnings: "As given, else 13 + 14."
          cash: "50/53 + 54/58."
          debt: "16 + 17 + 42/48."
          financial_debt: "170/4 + 42 + 43."
          bank_debt: "Debts to credit institutions."
          overdue_debt: "9072 + 9076."
          operating_result: "The recurring operating result: 9901 - 76A + 66A."
          interest: "650, or 65 in the small formats."
          value_added: "Gross value added."
          cash_flow: "The result for the year before non-cash charges."
          ebit: "As given, else from the rubrics."
          ebitda: "As given, else from the rubrics."
          group_loans: "Loans from the group and from shareholders."
          market_value_of_equity: "Market value of the shares."
  - name: int_model_versions
    description: Each version of each model, with its class cut-offs.
  - name: int_model_inputs
    description: On Spark, the features that the built models read.
  - name: int_version_scores
    description: The columns of scores, for each version that is active or kept built.
  - name: int_model_scores
    description: The same with classes by decile, and with what the marts group filings by.
  - name: int_built_parts
    description: The terms and clips that the score views were compiled with.
  - name: int_known_forms
    description: The populations and segment columns that a model may have.
  - name: int_stand_ins
    description: The flags that say that a feature's whole value is assumed.
  - name: score_percentiles
    description: >-
      The 99 percentiles of each version's score in each year and country with ten scores or more,
      signed so that higher is healthier.

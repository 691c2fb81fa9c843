models:
  - name: financial_health
    description: >-
      One row for each current filing, with the financial health indicator of Vivet (2011) and its class,
      under the active version of nbb_2011. Rates and probabilities are fractions.
    columns: &columns
      - {name: filing_id, description: "{{ doc('filing_id') }}", data_tests: [unique, not_null]}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: company_name, description: "The company's name, if it is known."}
      - name: status
        description: "{{ doc('status') }}"
        data_tests:
          - not_null
          - accepted_values: {arguments: {values: [scored, provisional, out_of_scope, missing_input]}}
      - {name: reasons, description: "{{ doc('reasons') }}"}
      - {name: score, description: The log-odds of failure within three years. Higher is riskier.}
      - {name: indicator, description: "The score with its sign reversed, as the paper shows it. Higher is healthier."}
      - {name: probability, description: The model's probability of failure within three years.}
      - {name: health_class, description: From 1 (healthiest) to 10.}
      - {name: failure_rate_1y, description: "The share of the class that failed within a year, in 2000 to 2006."}
      - {name: failure_rate_2y, description: "The share of the class that failed within two years, in 2000 to 2006."}
      - {name: failure_rate_3y, description: "The share of the class that failed within three years, in 2000 to 2006."}
      - {name: bounds_source, description: "{{ doc('bounds_source') }}"}
      - {name: model_version, description: "{{ doc('model_version') }}"}
      - {name: class_label, description: "favourable (classes 1 to 4), neutral (5) or vulnerable (6 to 10)."}
      - {name: failure_rate_5y, description: "The share of the class that failed within five years, of 1999."}
      - {name: failure_rate_10y, description: "The share of the class that failed within ten years, of 1999."}

  - name: stored_financial_health
    description: >-
      The rows of financial_health as of the last build or refresh. While the setting stored_scores is none, they are live.
    columns: *columns

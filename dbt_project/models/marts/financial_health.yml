models:
  - name: financial_health
    description: >-
      One row for each current filing, with the financial health indicator of Vivet (2011) and its class,
      under the active version of nbb_2011. Rates and probabilities are fractions.
    columns: &columns
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: company_name, data_type: text, description: "The company's name, if it is known."}
      - {name: status, data_type: text, description: "{{ doc('finhealth_status') }}"}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: score, data_type: float8, description: The log-odds of failure within three years. Higher is riskier.}
      - {name: indicator, data_type: float8, description: "The score with its sign reversed, as the paper shows it. Higher is healthier."}
      - {name: probability, data_type: float8, description: The model's probability of failure within three years.}
      - {name: health_class, data_type: integer, description: From 1 (healthiest) to 10.}
      - {name: failure_rate_1y, data_type: float8, description: "The share of the class that failed within a year, in 2000 to 2006."}
      - {name: failure_rate_2y, data_type: float8, description: "The share of the class that failed within two years, in 2000 to 2006."}
      - {name: failure_rate_3y, data_type: float8, description: "The share of the class that failed within three years, in 2000 to 2006."}
      - {name: bounds_source, data_type: text, description: "{{ doc('finhealth_bounds_source') }}"}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: class_label, data_type: text, description: "favourable (classes 1 to 4), neutral (5) or vulnerable (6 to 10)."}
      - {name: failure_rate_5y, data_type: float8, description: "The share of the class that failed within five years, of 1999."}
      - {name: failure_rate_10y, data_type: float8, description: "The share of the class that failed within ten years, of 1999."}

  - name: stored_financial_health
    description: >-
      The rows of financial_health as of the last build or refresh. While the setting stored_scores is none, they are live.
    columns: *columns

models:
  - name: score_contributions
    description: "One row for each current filing, active model and term. A filing's contributions add up to its score."
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: model, data_type: text, description: "The model's name."}
      - {name: term, data_type: text, description: "The term, as in coefficients."}
      - {name: contribution, data_type: float8, description: "The coefficient times the term. NULL if the filing has no score."}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}

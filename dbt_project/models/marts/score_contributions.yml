models:
  - name: score_contributions
    description: "One row for each current filing, active model and term. A filing's contributions add up to its score."
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: model, description: "The model's name."}
      - {name: term, description: "The term, as in coefficients."}
      - {name: contribution, description: "The coefficient times the term. NULL if the filing has no score."}
      - {name: model_version, description: "{{ doc('model_version') }}"}

models:
  - name: score_changes
    description: "One row for each scored filing after a company's first and each reason, measured against the filing before under the same model."
    columns: &columns
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: reason, data_type: text, description: "What the reason is about, such as cash or age."}
      - {name: importance, data_type: integer, description: "1 for the largest effect, up or down."}
      - {name: explanation, data_type: text, description: "The reason in words."}
      - {name: effect, data_type: float8, description: "Its share of the distance between the two scores, on the model's own scale. For the flagship, positive is riskier."}
      - {name: value, data_type: float8, description: "The value that the score used, after any clipping."}
      - {name: previous_value, data_type: float8, description: "The value in the previous scored filing."}
      - {name: previous_score, data_type: float8, description: "That filing's score. With the effects, it adds up to this one's."}
      - {name: previous_closing_date, data_type: date, description: "That filing's closing date."}
      - {name: model, data_type: text, description: "The model whose score is explained."}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: label, data_type: text, description: "What the value is, such as Cash / current assets."}
      - {name: unit, data_type: text, description: "How to show it: number, percent, points (already in per cent), amount, days, years, flag, size or level."}
      - {name: own_value, data_type: float8, description: "The company's own value, before any clipping. NULL if it is unknown or was assumed."}
      - {name: risk_effect, data_type: float8, description: "The effect, signed so that positive is riskier under every model."}
      - {name: previous_own_value, data_type: float8, description: "The own value in the previous scored filing."}
      - {name: level, data_type: text, description: "The level of a category, or the special code that the feature has. The value is then NULL."}
      - {name: previous_level, data_type: text, description: "The level or code in the previous scored filing."}
      - {name: model_version, data_type: integer, description: "That model's version."}

  - name: score_changes_by_model
    description: "The same as score_changes, for every version that is active or kept built. Filter on model."
    columns: *columns

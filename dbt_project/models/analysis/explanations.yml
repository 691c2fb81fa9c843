models:
  - name: score_reasons
    description: "One row for each filing that the flagship scores and each reason, measured against the median company of its year."
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: reason, description: "What the reason is about, such as cash or age."}
      - {name: importance, description: "1 for the largest effect, up or down."}
      - {name: explanation, description: "The reason in words."}
      - {name: effect, description: "Its share of the distance between the two scores. Positive is riskier."}
      - {name: value, description: "The value."}
      - {name: reference_value, description: "The median company's value."}
      - {name: reference_score, description: "The median company's score. With the effects, it adds up to the filing's."}
      - {name: reference_source, description: "own_year, or published if the year has too few filings."}

  - name: score_changes
    description: "One row for each scored filing after a company's first and each reason, measured against the filing before."
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: reason, description: "What the reason is about, such as cash or age."}
      - {name: importance, description: "1 for the largest effect, up or down."}
      - {name: explanation, description: "The reason in words."}
      - {name: effect, description: "Its share of the distance between the two scores. Positive is riskier."}
      - {name: value, description: "The value."}
      - {name: previous_value, description: "The value in the previous scored filing."}
      - {name: previous_score, description: "That filing's score. With the effects, it adds up to this one's."}
      - {name: previous_closing_date, description: "That filing's closing date."}

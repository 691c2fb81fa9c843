models:
  - name: provisions
    description: "One row for each debtor and bucket in which it owes something. A debtor who owes nothing has one row. The policy behind it is yours to approve."
    config: {meta: {readers_of: portfolio_risk}}
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: bucket, data_type: text, description: "{{ doc('finhealth_bucket') }}"}
      - {name: exposure, data_type: float8, description: "What is owed in this bucket, after credit notes have settled the oldest items."}
      - {name: probability, data_type: float8, description: "1 for an impaired debtor and in over_90. Else the debtor's annual probability, and failing that the setting fallback_probability."}
      - {name: loss_given_default, data_type: float8, description: "The fraction that is lost on failure."}
      - {name: provision, data_type: float8, description: "Exposure times probability times loss given default, and at least exposure times the matrix's rate."}
      - {name: basis, data_type: text, description: "What the provision rests on: matrix, standing, over_90, override, score, stale_score, class_rate or fallback."}
      - {name: assumed, data_type: text, description: "What was assumed, with commas between: fallback_probability, indicative_level, stale_accounts, provisional_score, loss_given_default, no_due_date and items_without_rate."}
      - {name: matrix_rate, data_type: float8, description: "Your matrix's rate for the bucket."}
      - {name: customer_id, data_type: text, description: "{{ doc('finhealth_customer_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: final_class, data_type: integer, description: "{{ doc('finhealth_final_class') }}"}
      - {name: in_credit, data_type: float8, description: "The balance of a debtor in credit, which is negative, and otherwise 0. With exposure, it adds up to the ledger."}
      - {name: ledger_date, data_type: date, description: "The portfolio's latest snapshot, or the as-of date if a debtor has none. A close is stored under it."}
      - {name: currency, data_type: text, description: "That of the amounts, from the setting."}
      - {name: as_of, data_type: date, description: "The date up to which accounts and events count."}

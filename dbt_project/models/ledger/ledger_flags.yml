models:
  - name: ledger_flags
    description: "One row for each portfolio, debtor and warning from the ledger. The watchlist has them for all portfolios together."
    config: {meta: {readers_of: portfolio_risk}}
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: customer_id, data_type: text, description: "{{ doc('finhealth_customer_id') }}"}
      - {name: flag, data_type: text, description: "overdue or over_limit."}
      - {name: severity, data_type: integer, description: "2 for a breached limit and beyond 90 days, 3 beyond 30 days, and 4 for younger arrears."}
      - {name: amount, data_type: float8, description: "What is past due, or what exceeds the limit."}
      - {name: ledger_date, data_type: date, description: "{{ doc('finhealth_ledger_date') }}"}

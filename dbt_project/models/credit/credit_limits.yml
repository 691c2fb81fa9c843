models:
  - name: credit_limits
    description: "One row for each debtor in each portfolio, with your own limit and the suggested one."
    config: {meta: {readers_of: portfolio_risk}}
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: customer_id, data_type: text, description: "{{ doc('finhealth_customer_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: credit_limit, data_type: float8, description: "Your own limit. Those of several customers that are one company add up."}
      - {name: suggested_limit, data_type: float8, description: "As in suggested_limits. It is a rule of thumb."}
      - {name: exposure, data_type: float8, description: "{{ doc('finhealth_exposure') }}"}
      - {name: headroom, data_type: float8, description: "Your own limit less the exposure. Negative for a debtor over its limit, and NULL for one with none."}
      - {name: overdue_exposure, data_type: float8, description: "The part of the exposure that is past due."}
      - {name: limit_basis, data_type: text, description: "As in suggested_limits, or no_accounts."}
      - {name: assumed, data_type: text, description: "As in suggested_limits."}
      - {name: final_class, data_type: integer, description: "{{ doc('finhealth_final_class') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: currency, data_type: text, description: "That of the amounts, from the setting."}

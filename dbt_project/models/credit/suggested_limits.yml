models:
  - name: suggested_limits
    description: "One row for each company with accounts, with the credit limit that a rule of thumb suggests."
    config: {meta: {readers_of: company_health}}
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: suggested_limit, data_type: float8, description: "The two shares of tangible equity and of working capital, rounded down to a hundred."}
      - {name: currency, data_type: text, description: "That of the suggestion, from the setting."}
      - {name: limit_basis, data_type: text, description: "accounts. With standing or no_tangible_equity the suggestion is 0. With no_class, equity_unknown or no_rate there is none."}
      - {name: assumed, data_type: text, description: "With commas between: stale_accounts, and no_intangibles or no_working_capital where the accounts don't give those."}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: final_class, data_type: integer, description: "{{ doc('finhealth_final_class') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: tangible_equity, data_type: float8, description: "Equity less intangible assets and formation expenses."}
      - {name: working_capital, data_type: float8, description: "As in key_figures. It adds nothing if it is negative."}
      - {name: accounts_currency, data_type: text, description: "That of those two amounts."}
      - {name: equity_share, data_type: float8, description: "From the table limit_shares."}
      - {name: working_capital_share, data_type: float8, description: "From the table limit_shares."}

models:
  - name: ratios
    description: >-
      One row for each current filing, with the 25 ratios of Vivet (2011) before winsorisation.
      A ratio is NULL where its denominator is zero or an input is unknown.
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}", data_tests: [unique, not_null]}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: equity_ratio, description: "{{ doc('equity_ratio') }}"}
      - {name: self_financing, description: "{{ doc('self_financing') }}"}
      - {name: debt_ratio, description: "{{ doc('debt_ratio') }}"}
      - {name: short_term_debt_ratio, description: "{{ doc('short_term_debt_ratio') }}"}
      - {name: long_term_debt_ratio, description: "{{ doc('long_term_debt_ratio') }}"}
      - {name: financial_debt_ratio, description: "{{ doc('financial_debt_ratio') }}"}
      - {name: bank_debt_ratio, description: "{{ doc('bank_debt_ratio') }}"}
      - {name: bank_share_of_debt, description: "{{ doc('bank_share_of_debt') }}"}
      - {name: bank_share_of_short_term_debt, description: "{{ doc('bank_share_of_short_term_debt') }}"}
      - {name: interest_burden, description: "{{ doc('interest_burden') }}"}
      - {name: cash_flow_to_debt, description: "{{ doc('cash_flow_to_debt') }}"}
      - {name: cash_flow_to_short_term_debt, description: "{{ doc('cash_flow_to_short_term_debt') }}"}
      - {name: cash_flow_to_assets, description: "{{ doc('cash_flow_to_assets') }}"}
      - {name: current_ratio, description: "{{ doc('current_ratio') }}"}
      - {name: quick_ratio, description: "{{ doc('quick_ratio') }}"}
      - {name: net_cash_to_assets, description: "{{ doc('net_cash_to_assets') }}"}
      - {name: cash_to_assets, description: "{{ doc('cash_to_assets') }}"}
      - {name: cash_to_current_assets, description: "{{ doc('cash_to_current_assets') }}"}
      - {name: overdue_tax_ratio, description: "{{ doc('overdue_tax_ratio') }}"}
      - {name: gross_return_on_assets, description: "{{ doc('gross_return_on_assets') }}"}
      - {name: net_return_on_assets, description: "{{ doc('net_return_on_assets') }}"}
      - {name: gross_operating_return, description: "{{ doc('gross_operating_return') }}"}
      - {name: net_operating_return, description: "{{ doc('net_operating_return') }}"}
      - {name: net_profit_to_assets, description: "{{ doc('net_profit_to_assets') }}"}
      - {name: value_added_to_assets, description: "{{ doc('value_added_to_assets') }}"}

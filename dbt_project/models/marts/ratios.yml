models:
  - name: ratios
    description: >-
      One row for each current filing, with the 25 ratios of Vivet (2011) before winsorisation.
      A ratio is NULL where its denominator is zero or an input is unknown.
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: equity_ratio, data_type: float8, description: "{{ doc('finhealth_equity_ratio') }}"}
      - {name: self_financing, data_type: float8, description: "{{ doc('finhealth_self_financing') }}"}
      - {name: debt_ratio, data_type: float8, description: "{{ doc('finhealth_debt_ratio') }}"}
      - {name: short_term_debt_ratio, data_type: float8, description: "{{ doc('finhealth_short_term_debt_ratio') }}"}
      - {name: long_term_debt_ratio, data_type: float8, description: "{{ doc('finhealth_long_term_debt_ratio') }}"}
      - {name: financial_debt_ratio, data_type: float8, description: "{{ doc('finhealth_financial_debt_ratio') }}"}
      - {name: bank_debt_ratio, data_type: float8, description: "{{ doc('finhealth_bank_debt_ratio') }}"}
      - {name: bank_share_of_debt, data_type: float8, description: "{{ doc('finhealth_bank_share_of_debt') }}"}
      - {name: bank_share_of_short_term_debt, data_type: float8, description: "{{ doc('finhealth_bank_share_of_short_term_debt') }}"}
      - {name: interest_burden, data_type: float8, description: "{{ doc('finhealth_interest_burden') }}"}
      - {name: cash_flow_to_debt, data_type: float8, description: "{{ doc('finhealth_cash_flow_to_debt') }}"}
      - {name: cash_flow_to_short_term_debt, data_type: float8, description: "{{ doc('finhealth_cash_flow_to_short_term_debt') }}"}
      - {name: cash_flow_to_assets, data_type: float8, description: "{{ doc('finhealth_cash_flow_to_assets') }}"}
      - {name: current_ratio, data_type: float8, description: "{{ doc('finhealth_current_ratio') }}"}
      - {name: quick_ratio, data_type: float8, description: "{{ doc('finhealth_quick_ratio') }}"}
      - {name: net_cash_to_assets, data_type: float8, description: "{{ doc('finhealth_net_cash_to_assets') }}"}
      - {name: cash_to_assets, data_type: float8, description: "{{ doc('finhealth_cash_to_assets') }}"}
      - {name: cash_to_current_assets, data_type: float8, description: "{{ doc('finhealth_cash_to_current_assets') }}"}
      - {name: overdue_tax_ratio, data_type: float8, description: "{{ doc('finhealth_overdue_tax_ratio') }}"}
      - {name: gross_return_on_assets, data_type: float8, description: "{{ doc('finhealth_gross_return_on_assets') }}"}
      - {name: net_return_on_assets, data_type: float8, description: "{{ doc('finhealth_net_return_on_assets') }}"}
      - {name: gross_operating_return, data_type: float8, description: "{{ doc('finhealth_gross_operating_return') }}"}
      - {name: net_operating_return, data_type: float8, description: "{{ doc('finhealth_net_operating_return') }}"}
      - {name: net_profit_to_assets, data_type: float8, description: "{{ doc('finhealth_net_profit_to_assets') }}"}
      - {name: value_added_to_assets, data_type: float8, description: "{{ doc('finhealth_value_added_to_assets') }}"}

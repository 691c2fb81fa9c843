models:
  - name: company_details
    description: "One row for each company, with or without accounts: who it is, and what it does."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: legal_form, data_type: text, description: "public_limited, private_limited, cooperative, association or other."}
      - {name: founded_on, data_type: date, description: "The date of formation."}
      - {name: nace, data_type: text, description: "The NACE code of the main activity, as digits."}
      - {name: nace_version, data_type: text, description: "1.1, 2 or 2.1."}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: postal_code, data_type: text, description: "Of the registered office."}
      - {name: region, data_type: text, description: "Brussels, Flanders or Wallonia, for a Belgian company whose postal code has the Belgian form."}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: key_figures
    description: "One row for each current filing, with a short balance sheet and income statement. NULL means unknown."
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: start_date, data_type: date, description: "The first day of the financial year."}
      - {name: format, data_type: text, description: "full, abbreviated, micro, association, consolidated or other. NULL if the filing does not state it."}
      - {name: legal_form, data_type: text, description: "On the filing, else today's: public_limited, private_limited, cooperative, association or other."}
      - {name: currency, data_type: text, description: "Of the amounts."}
      - {name: revenue, data_type: float8, description: "Turnover (70). Small companies may leave it out."}
      - {name: value_added, data_type: float8, description: "Gross value added."}
      - {name: staff_costs, data_type: float8, description: "Wages, social security and pensions (62)."}
      - {name: depreciation, data_type: float8, description: "Depreciation and amortisation (630)."}
      - {name: operating_result, data_type: float8, description: "The recurring operating result (9901 - 76A + 66A)."}
      - {name: interest, data_type: float8, description: "Interest (650, or 65 in the small formats)."}
      - {name: profit_before_tax, data_type: float8, description: "Profit or loss before taxes (9903)."}
      - {name: net_income, data_type: float8, description: "Profit or loss for the year (9904)."}
      - {name: ebitda, data_type: float8, description: "Earnings before interest, taxes, depreciation and amortisation."}
      - {name: cash_flow, data_type: float8, description: "The result for the year before non-cash charges."}
      - {name: employees, data_type: float8, description: "Average staff in full-time equivalents (9087)."}
      - {name: fixed_assets, data_type: float8, description: "Fixed assets (21/28)."}
      - {name: current_assets, data_type: float8, description: "Current assets (29/58)."}
      - {name: inventories, data_type: float8, description: "Stocks and contracts in progress (3)."}
      - {name: receivables, data_type: float8, description: "Receivables within one year (40/41)."}
      - {name: cash, data_type: float8, description: "Cash and current investments (50/53 + 54/58)."}
      - {name: total_assets, data_type: float8, description: "Total assets."}
      - {name: equity, data_type: float8, description: "Equity (10/15)."}
      - {name: total_liabilities, data_type: float8, description: "Provisions and all debts (16 + 17/49)."}
      - {name: provisions, data_type: float8, description: "Provisions and deferred taxes (16)."}
      - {name: long_term_debt, data_type: float8, description: "Debts due after one year (17)."}
      - {name: current_liabilities, data_type: float8, description: "Debts due within one year (42/48)."}
      - {name: financial_debt, data_type: float8, description: "Financial debts (170/4 + 42 + 43)."}
      - {name: working_capital, data_type: float8, description: "Current assets due within a year, less short-term liabilities (29/58 - 29 - 42/48 - 492/3)."}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: company_news
    description: "One row for each current filing, each event, and each company that the register shows as not normal."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: known_at, data_type: timestamptz, description: "When its load or its INSERT was committed. An event is not known before its date."}
      - {name: kind, data_type: text, description: "filing, correction, event or register."}
      - {name: happened_on, data_type: date, description: "The closing date, the date of the event, or that of the register."}
      - {name: event, data_type: text, description: "The event, or the situation in the register."}
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}

models:
  - name: company_news
    description: "One row for each current filing, each event, each company that the register shows as not normal, and each row of ledger_flags."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: known_at, data_type: timestamptz, description: "When its load or its INSERT was committed. An event is not known before its date."}
      - {name: kind, data_type: text, description: "filing, correction, event, register, overdue or over_limit."}
      - {name: happened_on, data_type: date, description: "The closing date, the date of the event, or that of the register or the ledger."}
      - {name: event, data_type: text, description: "The event, or the situation in the register."}
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: portfolio, data_type: text, description: "The portfolio, for arrears and a breached limit."}
      - {name: amount, data_type: float8, description: "What is past due, or what exceeds the limit."}

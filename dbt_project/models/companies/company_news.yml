models:
  - name: company_news
    description: "One row for each current filing, each event, and each company that the register shows as not normal."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: known_at, data_type: timestamptz, description: "When its load or its INSERT was committed. An event is not known before its date."}
      - {name: kind, data_type: text, description: "filing, correction, event or register."}
      - {name: happened_on, data_type: date, description: "The closing date, the date of the event, or that of the register."}
      - {name: event, data_type: text, description: "The event, or the situation in the register."}
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}

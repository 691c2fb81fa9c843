models:
  - name: company_events
    description: One row for each legal event of each company.
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: event_date, data_type: date, description: The day on which it happened.}
      - {name: event, data_type: text, description: Such as bankruptcy or dissolution.}
      - {name: is_failure, data_type: boolean, description: Whether the setting failure_events counts it as a failure.}

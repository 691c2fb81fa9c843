models:
  - name: labels
    description: One row for each current filing, with what became of the company. A label is 1, 0 or NULL.
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: failed, data_type: integer, description: "The default label: failed_as_given, else failed_within_horizon."}
      - {name: failed_within_horizon, data_type: integer, description: 1 if the company failed within the horizon. NULL until the horizon has run out.}
      - {name: failed_after_last_account, data_type: integer, description: 1 for the last accounts before a failure. NULL until the horizon has run out.}
      - {name: failed_as_given, data_type: integer, description: The column failed of a loaded table.}
      - {name: failed_on, data_type: date, description: "The company's first failure after the closing date, up to the as-of date."}
      - {name: days_to_failure, data_type: integer, description: Days from the closing date to that failure.}
      - {name: years_to_failure, data_type: integer, description: "The same in tranches of 365 days, from 1 to 10. DEFDETAIL."}
      - {name: horizon_days, data_type: integer, description: The horizon that was used.}
      - {name: as_of, data_type: date, description: The date up to which events are taken to be complete.}
      - {name: failed_occurrence, data_type: integer, description: "1 if credit was overdue for three months running in the next year, as in Soares (2006)."}
      - {name: failed_entry, data_type: integer, description: 1 if that next year began such a spell. 0 only for a company that never had one.}

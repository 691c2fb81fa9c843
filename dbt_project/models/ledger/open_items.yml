models:
  - name: open_items
    description: "One row for each open item or aged amount, as it was loaded. An exposure that came with none is one row."
    config: {meta: {readers_of: portfolio_risk}}
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: customer_id, data_type: text, description: "Your own number for the debtor."}
      - {name: invoice, data_type: text, description: "The number of the invoice or credit note."}
      - {name: due_date, data_type: date, description: "The day on which it is due."}
      - {name: ledger_date, data_type: date, description: "{{ doc('finhealth_ledger_date') }}"}
      - {name: days_past_due, data_type: integer, description: "The days from the due date to the ledger's date. Negative if it is not yet due."}
      - {name: bucket, data_type: text, description: "{{ doc('finhealth_bucket') }}"}
      - {name: amount, data_type: float8, description: "The amount in its own currency. A credit note is negative."}
      - {name: currency, data_type: text, description: "That currency."}
      - {name: open_amount, data_type: float8, description: "The amount in the currency of the setting. NULL if there is no rate."}

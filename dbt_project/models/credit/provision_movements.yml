models:
  - name: provision_movements
    description: "One row for each debtor of today or of the last close. The opening provision and the four movements add up to the closing one."
    config: {meta: {readers_of: portfolio_risk}}
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: customer_id, data_type: text, description: "{{ doc('finhealth_customer_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: since, data_type: date, description: "The last close. If nothing has changed since that one, the close before it. With none, every debt is new."}
      - {name: opening, data_type: float8, description: "The provision of that close."}
      - {name: new_debts, data_type: float8, description: "Today's provision on the debts that the close did not have."}
      - {name: paid_debts, data_type: float8, description: "The provision that is released on debts that were paid, credited or written off. It is negative."}
      - {name: older_debts, data_type: float8, description: "What the remaining debts add by being in an older bucket."}
      - {name: riskier_debts, data_type: float8, description: "What they add, or release, by a change of probability, loss given default or matrix."}
      - {name: closing, data_type: float8, description: "Today's provision."}
      - {name: opening_exposure, data_type: float8, description: "What the debtor owed at that close."}
      - {name: exposure, data_type: float8, description: "What it owes today."}

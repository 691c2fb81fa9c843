models:
  - name: group_exposures
    description: "One row for each portfolio and group. A debtor with no parent is a group of one."
    config: {meta: {readers_of: portfolio_risk}}
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: group_id, data_type: text, description: "The topmost parent."}
      - {name: group_name, data_type: text, description: "Its name."}
      - {name: companies, data_type: bigint, description: "How many of the group's companies are debtors."}
      - {name: exposure, data_type: float8, description: "The sum of their exposures. One member's credit does not settle another's debt."}
      - {name: expected_loss, data_type: float8, description: "The sum of their expected losses."}
      - {name: unscored_exposure, data_type: float8, description: "The exposure whose loss is unknown."}
      - {name: overdue_exposure, data_type: float8, description: "The exposure that is past due."}
      - {name: credit_limit, data_type: float8, description: "The sum of your own limits."}
      - {name: customer_id, data_type: text, description: "Your own numbers for its members, with commas between them."}

models:
  - name: portfolio_risk
    description: "One row for each exposure, with the risk of the company's latest filing. One with no score stays, with NULL."
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: status, data_type: text, description: "As in financial_health, or no_filing."}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: health_class, data_type: integer, description: "The flagship's class, from 1 (healthiest) to 10."}
      - {name: previous_class, data_type: integer, description: "The class of the filing before the latest."}
      - {name: probability, data_type: float8, description: "The flagship's probability of failure within three years."}
      - {name: exposure, data_type: float8, description: "What is owed to you."}
      - {name: loss_given_default, data_type: float8, description: "The fraction that is lost on failure."}
      - {name: is_loss_assumed, data_type: boolean, description: "Whether that fraction is the default setting."}
      - {name: expected_loss, data_type: float8, description: "Probability times exposure times loss given default, over three years."}
      - {name: debt_at_risk, data_type: float8, description: "Probability times all the financial debt, to whomever it is owed."}

  - name: portfolio_summary
    description: "One row for each portfolio as a whole, and for each of its classes and sectors."
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: dimension, data_type: text, description: "What the group is made by, or all."}
      - {name: member, data_type: text, description: "The group."}
      - {name: companies, data_type: bigint, description: "How many companies."}
      - {name: exposure, data_type: float8, description: "What is owed to you."}
      - {name: share, data_type: float8, description: "The share, as a fraction."}
      - {name: unscored_exposure, data_type: float8, description: "The exposure that has no score, and so no expected loss."}
      - {name: expected_loss, data_type: float8, description: "Probability times exposure times loss given default, over three years."}
      - {name: debt_at_risk, data_type: float8, description: "Probability times all the financial debt, to whomever it is owed."}
      - {name: largest_share, data_type: float8, description: "The largest company's share of the group's exposure."}
      - {name: herfindahl_index, data_type: float8, description: "The sum of the companies' squared shares."}
      - {name: companies_without_debt_at_risk, data_type: bigint, description: "Those with no score or an unknown financial debt."}

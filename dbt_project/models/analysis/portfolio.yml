models:
  - name: portfolio_risk
    description: "One row for each exposure, with the risk of the company's latest filing. One with no score stays, with NULL."
    columns:
      - {name: portfolio, description: "The portfolio's name."}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: company_name, description: "The company's name."}
      - {name: sector, description: "The broad sector of the main activity."}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: status, description: "As in financial_health, or no_filing."}
      - {name: reasons, description: "{{ doc('reasons') }}"}
      - {name: health_class, description: "The flagship's class, from 1 (healthiest) to 10."}
      - {name: previous_class, description: "The class of the filing before the latest."}
      - {name: probability, description: "The flagship's probability of failure within three years."}
      - {name: exposure, description: "What is owed to you."}
      - {name: loss_given_default, description: "The fraction that is lost on failure."}
      - {name: is_loss_assumed, description: "Whether that fraction is the default setting."}
      - {name: expected_loss, description: "Probability times exposure times loss given default, over three years."}
      - {name: debt_at_risk, description: "Probability times all the financial debt, to whomever it is owed."}

  - name: portfolio_summary
    description: "One row for each portfolio as a whole, and for each of its classes and sectors."
    columns:
      - {name: portfolio, description: "The portfolio's name."}
      - {name: dimension, description: "What the group is made by, or all."}
      - {name: member, description: "The group."}
      - {name: companies, description: "How many companies."}
      - {name: exposure, description: "What is owed to you."}
      - {name: share, description: "The share, as a fraction."}
      - {name: unscored_exposure, description: "The exposure that has no score, and so no expected loss."}
      - {name: expected_loss, description: "Probability times exposure times loss given default, over three years."}
      - {name: debt_at_risk, description: "Probability times all the financial debt, to whomever it is owed."}
      - {name: largest_share, description: "The largest company's share of the group's exposure."}
      - {name: herfindahl_index, description: "The sum of the companies' squared shares."}
      - {name: companies_without_debt_at_risk, description: "Those with no score or an unknown financial debt."}

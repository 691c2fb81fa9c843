models:
  - name: portfolio_summary
    description: "One row for each portfolio as a whole, and for each of its sectors, and each class of each model. One with a debtor from abroad also has a row for each country."
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: dimension, data_type: text, description: "What the group is made by, or all."}
      - {name: member, data_type: text, description: "The group. By class, a debtor that is not active is under its standing."}
      - {name: companies, data_type: bigint, description: "How many companies."}
      - {name: exposure, data_type: float8, description: "{{ doc('finhealth_exposure') }}"}
      - {name: share, data_type: float8, description: "The share, as a fraction."}
      - {name: unscored_exposure, data_type: float8, description: "The exposure that has no expected loss: the basis is no_score, no_probability or merged."}
      - {name: expected_loss, data_type: float8, description: "The sum of the expected losses, impaired_loss included."}
      - {name: debt_at_risk, data_type: float8, description: "The sum of the debt at risk, in euros. Two portfolios that share a debtor both count its debt."}
      - {name: largest_share, data_type: float8, description: "The largest company's share of the group's exposure."}
      - {name: herfindahl_index, data_type: float8, description: "The sum of the companies' squared shares."}
      - {name: companies_without_debt_at_risk, data_type: bigint, description: "Those with no expected loss, or no known financial debt in euros."}
      - {name: impaired_exposure, data_type: float8, description: "The exposure that counts with a probability of 1, because of the standing."}
      - {name: impaired_loss, data_type: float8, description: "The expected loss on that exposure."}
      - {name: stale_exposure, data_type: float8, description: "The exposure whose expected loss rests on the score of stale accounts."}
      - {name: model, data_type: text, description: "The models of the group's debtors, separated by commas. A class has only one."}
      - {name: horizon_days, data_type: integer, description: "The horizon of the group's scored debtors. NULL unless they all have the same."}
      - {name: no_probability_exposure, data_type: float8, description: "The part of unscored_exposure that has a score but no probability, so that its loss is unknown."}
      - {name: currency, data_type: text, description: "The currency of exposures and losses, from that setting."}
      - {name: as_of, data_type: date, description: "The setting as_of, or today."}
      - {name: annual_expected_loss, data_type: float8, description: "The sum of the expected losses for one year, impaired_loss included."}
      - {name: no_annual_loss_exposure, data_type: float8, description: "The exposure that this leaves out: unscored_exposure, and that of models with no horizon."}
      - {name: indicative_exposure, data_type: float8, description: "The exposure whose expected loss rests on a probability with an assumed level."}

models:
  - name: portfolio_risk
    description: "One row for each exposure, with the risk from the company's standing or latest filing. One with neither stays, with NULL."
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: status, data_type: text, description: "As in financial_health, or no_filing if no accounts had closed by the as-of date."}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: previous_class, data_type: integer, description: "The class of the filing before the latest, if the same model gave it."}
      - {name: probability, data_type: float8, description: "{{ doc('finhealth_probability') }}"}
      - {name: exposure, data_type: float8, description: "What is owed to you, in the one currency of your exposures."}
      - {name: loss_given_default, data_type: float8, description: "The fraction that is lost on failure."}
      - {name: is_loss_assumed, data_type: boolean, description: "Whether that fraction is the default setting."}
      - {name: expected_loss, data_type: float8, description: "The applied probability times exposure times loss given default."}
      - {name: debt_at_risk, data_type: float8, description: "The applied probability times all the financial debt, to whomever it is owed. NULL unless it is in euros."}
      - {name: standing, data_type: text, description: "{{ doc('finhealth_standing') }}"}
      - {name: standing_since, data_type: date, description: "{{ doc('finhealth_standing_since') }}"}
      - {name: loss_basis, data_type: text, description: "What the expected loss rests on: standing, score or stale_score. With merged, no_score or no_probability there is none."}
      - {name: applied_probability, data_type: float8, description: "1 where the basis is standing, and the filing's probability where it is a score."}
      - {name: closing_date, data_type: date, description: "The closing date of the latest accounts that had closed by the as-of date."}
      - {name: accounts_age_months, data_type: integer, description: "{{ doc('finhealth_accounts_age_months') }}"}
      - {name: has_stale_accounts, data_type: boolean, description: "{{ doc('finhealth_has_stale_accounts') }}"}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: horizon_days, data_type: integer, description: "The days after the closing date that the probability and the expected loss cover. NULL if they rest on no score, or if the model states no horizon."}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: loss_cure, data_type: text, description: "What to do about an expected loss that is NULL."}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}
      - {name: later_closing_date, data_type: date, description: "The closing date of the latest accounts, if they closed after the as-of date. They do not count."}

  - name: portfolio_summary
    description: "One row for each portfolio as a whole, and for each of its sectors, and each class of each model. One with a debtor from abroad also has a row for each country."
    columns:
      - {name: portfolio, data_type: text, description: "The portfolio's name."}
      - {name: dimension, data_type: text, description: "What the group is made by, or all."}
      - {name: member, data_type: text, description: "The group. By class, a debtor that is not active is under its standing."}
      - {name: companies, data_type: bigint, description: "How many companies."}
      - {name: exposure, data_type: float8, description: "What is owed to you, in the one currency of your exposures."}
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
      - {name: currency, data_type: text, description: "The currency of exposures and losses, from that setting. Nothing is converted."}
      - {name: as_of, data_type: date, description: "The setting as_of, or today."}

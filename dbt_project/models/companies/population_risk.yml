models:
  - name: population_risk
    description: "One row for each model, country, year and group, with the risk of its scored filings. Groups are by sector, size, region and staff, and all."
    columns:
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_peer_country') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: dimension, data_type: text, description: "What the group is made by, or all."}
      - {name: member, data_type: text, description: "The group. The bands of staff are 0, 1, 2-10, 11-20, 21-100 and over_100."}
      - {name: filings, data_type: bigint, description: "How many filings have a score."}
      - {name: mean_probability, data_type: float8, description: "Their mean probability over horizon_days. A published class rate stands in for a model that gives none. NULL if there is neither."}
      - {name: financial_debt, data_type: float8, description: "The sum of their financial debts, as far as those are known and are in this currency."}
      - {name: debt_at_risk, data_type: float8, description: "The sum of each filing's probability times that debt."}
      - {name: staff_at_risk, data_type: float8, description: "The sum of each filing's probability times its staff."}
      - {name: staff, data_type: float8, description: "The sum of their staff, as far as it is known."}
      - {name: currency, data_type: text, description: "Of the debts: the commonest currency of this model's filings in the country and year. Nothing is converted."}
      - {name: horizon_days, data_type: integer, description: "{{ doc('finhealth_horizon_days') }}"}
      - {name: mean_annual_probability, data_type: float8, description: "The mean of the probabilities for one year. NULL with no horizon."}
      - {name: assumed_rate, data_type: float8, description: "{{ doc('finhealth_assumed_rate') }}"}
      - {name: filings_with_debt, data_type: bigint, description: "How many of the filings count in financial_debt and debt_at_risk."}
      - {name: filings_with_staff, data_type: bigint, description: "How many count in staff and staff_at_risk."}
      - {name: is_small_group, data_type: boolean, description: "Whether the group has fewer filings than the setting minimum_peers."}

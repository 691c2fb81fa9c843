models:
  - name: filing_facts
    description: "One row for each current filing, with its class and what to group it by."
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: status, data_type: text, description: "{{ doc('finhealth_status') }}"}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: score, data_type: float8, description: "The score, on the model's own scale."}
      - {name: probability, data_type: float8, description: "{{ doc('finhealth_probability') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: size_class, data_type: integer, description: "1 below 250,000 euros of assets, 2 below 5 million, else 3."}
      - {name: region, data_type: text, description: "Brussels, Flanders or Wallonia, for a Belgian company whose postal code has the Belgian form."}
      - {name: currency, data_type: text, description: "Of the amounts."}
      - {name: total_assets, data_type: float8, description: "Total assets."}
      - {name: equity, data_type: float8, description: "Equity."}
      - {name: financial_debt, data_type: float8, description: "Financial debts (170/4 + 42 + 43)."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: higher_is_riskier, data_type: boolean, description: "The direction of the score."}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: company_health
    description: "One row for each company with accounts that had closed by the as-of date, from the latest of them."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: founded_on, data_type: date, description: "The date of formation."}
      - {name: legal_situation, data_type: text, description: "From the company register."}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: region, data_type: text, description: "Brussels, Flanders or Wallonia, for a Belgian company whose postal code has the Belgian form."}
      - {name: size_class, data_type: integer, description: "1 below 250,000 euros of assets, 2 below 5 million, else 3."}
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: status, data_type: text, description: "{{ doc('finhealth_status') }}"}
      - {name: reasons, data_type: text, description: "{{ doc('finhealth_reasons') }}"}
      - {name: probability, data_type: float8, description: "{{ doc('finhealth_probability') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: previous_class, data_type: integer, description: "The class of the filing before the latest, if the same model gave it."}
      - {name: trend, data_type: text, description: "better, same or worse than that."}
      - {name: equity, data_type: float8, description: "Equity."}
      - {name: financial_debt, data_type: float8, description: "Financial debts (170/4 + 42 + 43)."}
      - {name: standing, data_type: text, description: "{{ doc('finhealth_standing') }}"}
      - {name: standing_since, data_type: date, description: "{{ doc('finhealth_standing_since') }}"}
      - {name: accounts_age_months, data_type: integer, description: "{{ doc('finhealth_accounts_age_months') }}"}
      - {name: has_stale_accounts, data_type: boolean, description: "{{ doc('finhealth_has_stale_accounts') }}"}
      - {name: previous_closing_date, data_type: date, description: "The closing date of the filing before the latest. It can be years earlier."}
      - {name: currency, data_type: text, description: "Of the amounts."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: model_version, data_type: integer, description: "{{ doc('finhealth_model_version') }}"}
      - {name: score, data_type: float8, description: "The score, on the model's own scale."}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: previous_model, data_type: text, description: "The model that gave the filing before the latest a class. NULL if none did."}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: peer_ratios
    description: "One row for each current filing and ratio, with the quartiles of its sector, year and country."
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: ratio, data_type: text, description: "The ratio, as in the view ratios."}
      - {name: value, data_type: float8, description: "The value."}
      - {name: sector, data_type: text, description: "The broad sector of the main activity."}
      - {name: peers, data_type: bigint, description: "The filings of this sector, year and country that the primary models cover, at the last build."}
      - {name: is_small_group, data_type: boolean, description: "Whether the group has fewer filings than the setting minimum_peers."}
      - {name: lower_quartile, data_type: float8, description: "Of the peers."}
      - {name: median, data_type: float8, description: "Of the peers."}
      - {name: upper_quartile, data_type: float8, description: "Of the peers."}
      - {name: paper_lower_quartile, data_type: float8, description: "Of all Belgian companies in 2006. NULL for a company from abroad."}
      - {name: paper_median, data_type: float8, description: "Of all Belgian companies in 2006. NULL for a company from abroad."}
      - {name: paper_upper_quartile, data_type: float8, description: "Of all Belgian companies in 2006. NULL for a company from abroad."}
      - {name: minimum_peers, data_type: integer, description: "That setting."}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: class_shares
    description: "One row for each model, country, year, group and class. Groups are by sector, size and region, and all."
    columns:
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: dimension, data_type: text, description: "What the group is made by, or all."}
      - {name: member, data_type: text, description: "The group."}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: filings, data_type: bigint, description: "How many filings."}
      - {name: share, data_type: float8, description: "The share, as a fraction."}
      - {name: is_small_group, data_type: boolean, description: "Whether the group has fewer filings than the setting minimum_peers."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_peer_country') }}"}

  - name: class_migration
    description: "One row for each model, country, year and pair of classes, for companies that it classed in both years."
    columns:
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: from_class, data_type: integer, description: "The class a year earlier."}
      - {name: to_class, data_type: integer, description: "The class in this year."}
      - {name: companies, data_type: bigint, description: "How many companies."}
      - {name: share, data_type: float8, description: "The share, as a fraction."}
      - {name: is_small_group, data_type: boolean, description: "Whether the group has fewer filings than the setting minimum_peers."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_peer_country') }}"}

  - name: watchlist
    description: "One row for each warning that a company's standing or latest filing raises."
    columns:
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: company_name, data_type: text, description: "The company's name."}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: flag, data_type: text, description: "failed, reorganising, liquidation, ceased, later_event, vulnerable (by the model's classes), negative_equity, downgrade, lost_class or late_accounts."}
      - {name: severity, data_type: integer, description: "1 for a standing other than active, 2 for a grave sign, 3 for one that is worth a look, and 4 for a minor one."}
      - {name: model, data_type: text, description: "{{ doc('finhealth_primary_model') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: country, data_type: text, description: "{{ doc('finhealth_country') }}"}

  - name: flagship_classes
    description: One row for each class of the active version of nbb_2011.
    columns:
      - {name: health_class, data_type: integer, description: From 1 (healthiest) to 10.}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: cutoff, data_type: float8, description: The riskiest score that is still in the class.}
      - {name: failure_rate_3y, data_type: float8, description: The share of the class that failed within three years.}

  - name: health_classes
    description: One row for each class of each version of each model.
    columns:
      - {name: model, data_type: text, description: "The model's name."}
      - {name: model_version, data_type: integer, description: "1, 2, ..."}
      - {name: is_active, data_type: boolean, description: "Whether the views score with this version."}
      - {name: health_class, data_type: integer, description: "{{ doc('finhealth_health_class') }}"}
      - {name: class_count, data_type: integer, description: "{{ doc('finhealth_class_count') }}"}
      - {name: class_label, data_type: text, description: "{{ doc('finhealth_class_label') }}"}
      - {name: outlook, data_type: text, description: "{{ doc('finhealth_outlook') }}"}
      - {name: cutoff, data_type: float8, description: "The riskiest score that is still in the class."}
      - {name: share, data_type: float8, description: "The share of the model's sample in the class."}
      - {name: failure_rate, data_type: float8, description: "The share of the class that failed in that sample, over the model's own horizon."}
      - {name: failure_rate_1y, data_type: float8, description: "The share that failed within 1 year."}
      - {name: failure_rate_2y, data_type: float8, description: "The share that failed within 2 years."}
      - {name: failure_rate_3y, data_type: float8, description: "The share that failed within 3 years."}
      - {name: failure_rate_5y, data_type: float8, description: "The share that failed within 5 years."}
      - {name: failure_rate_10y, data_type: float8, description: "The share that failed within 10 years."}
      - {name: failures, data_type: integer, description: "How many in the class failed. If none did, its rates are predicted and not counted. NULL if it is not known."}

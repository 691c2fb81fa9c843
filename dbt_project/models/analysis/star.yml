models:
  - name: filing_facts
    description: "One row for each current filing, with its class and what to group it by."
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: reasons, description: "{{ doc('reasons') }}"}
      - {name: score, description: "The flagship's score. Higher is riskier."}
      - {name: probability, description: "The flagship's probability of failure within three years."}
      - {name: health_class, description: "The flagship's class, from 1 (healthiest) to 10."}
      - {name: sector, description: "The broad sector of the main activity."}
      - {name: size_class, description: "1 below 250,000 euros of assets, 2 below 5 million, else 3."}
      - {name: region, description: "Brussels, Flanders or Wallonia, if the postal code has the Belgian form."}
      - {name: currency, description: "Of the amounts."}
      - {name: total_assets, description: "Total assets."}
      - {name: equity, description: "Equity."}
      - {name: financial_debt, description: "Financial debts (170/4 + 42 + 43)."}

  - name: company_health
    description: "One row for each company with accounts, as of its latest filing."
    columns:
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: company_name, description: "The company's name."}
      - {name: founded_on, description: "The date of formation."}
      - {name: legal_situation, description: "From the company register."}
      - {name: sector, description: "The broad sector of the main activity."}
      - {name: region, description: "Brussels, Flanders or Wallonia, if the postal code has the Belgian form."}
      - {name: size_class, description: "1 below 250,000 euros of assets, 2 below 5 million, else 3."}
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: reasons, description: "{{ doc('reasons') }}"}
      - {name: probability, description: "The flagship's probability of failure within three years."}
      - {name: health_class, description: "The flagship's class, from 1 (healthiest) to 10."}
      - {name: previous_class, description: "The class of the filing before the latest."}
      - {name: trend, description: "better, same or worse than that."}
      - {name: equity, description: "Equity."}
      - {name: financial_debt, description: "Financial debts (170/4 + 42 + 43)."}

  - name: peer_ratios
    description: "One row for each current filing and ratio, with the quartiles of its sector and year."
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: ratio, description: "The ratio, as in the view ratios."}
      - {name: value, description: "The value."}
      - {name: sector, description: "The broad sector of the main activity."}
      - {name: peers, description: "The filings of this sector and year in the flagship's scope, at the last build."}
      - {name: is_small_group, description: "Whether the group has fewer filings than the setting minimum_peers."}
      - {name: lower_quartile, description: "Of the peers."}
      - {name: median, description: "Of the peers."}
      - {name: upper_quartile, description: "Of the peers."}
      - {name: paper_lower_quartile, description: "Of all Belgian companies in 2006."}
      - {name: paper_median, description: "Of all Belgian companies in 2006."}
      - {name: paper_upper_quartile, description: "Of all Belgian companies in 2006."}

  - name: class_shares
    description: "One row for each year, group and class. Groups are by sector, size and region, and all."
    columns:
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: dimension, description: "What the group is made by, or all."}
      - {name: member, description: "The group."}
      - {name: health_class, description: "The flagship's class, from 1 (healthiest) to 10."}
      - {name: filings, description: "How many filings."}
      - {name: share, description: "The share, as a fraction."}
      - {name: is_small_group, description: "Whether the group has fewer filings than the setting minimum_peers."}

  - name: class_migration
    description: "One row for each year and pair of classes, for companies with a class in both years."
    columns:
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: from_class, description: "The class a year earlier."}
      - {name: to_class, description: "The class in this year."}
      - {name: companies, description: "How many companies."}
      - {name: share, description: "The share, as a fraction."}
      - {name: is_small_group, description: "Whether the group has fewer filings than the setting minimum_peers."}

  - name: watchlist
    description: "One row for each warning that a company's latest filing raises."
    columns:
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: company_name, description: "The company's name."}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: health_class, description: "The flagship's class, from 1 (healthiest) to 10."}
      - {name: flag, description: "downgrade, vulnerable (classes 6 to 10), negative_equity or late_accounts."}

  - name: flagship_classes
    description: One row for each class of the active version of nbb_2011.
    columns:
      - {name: health_class, description: From 1 (healthiest) to 10.}
      - {name: class_label, description: "{{ doc('class_label') }}"}
      - {name: cutoff, description: The riskiest score that is still in the class.}
      - {name: failure_rate_3y, description: The share of the class that failed within three years.}

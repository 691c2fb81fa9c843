models:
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

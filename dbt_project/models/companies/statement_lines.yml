models:
  - name: statement_lines
    description: One row for each stored amount of each current filing, whether or not a model uses it.
    columns:
      - {name: filing_id, data_type: bigint, description: "{{ doc('finhealth_filing_id') }}"}
      - {name: company_id, data_type: text, description: "{{ doc('finhealth_company_id') }}"}
      - {name: fiscal_year, data_type: integer, description: "{{ doc('finhealth_fiscal_year') }}"}
      - {name: closing_date, data_type: date, description: "{{ doc('finhealth_closing_date') }}"}
      - {name: rubric, data_type: text, description: "The code on the Belgian form, if the amount has one."}
      - {name: item, data_type: text, description: "The English name, if the amount has a column in statements."}
      - {name: amount, data_type: float8, description: In whole units of the filing's currency.}

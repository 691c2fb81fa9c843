models:
  - name: statement_lines
    description: One row for each stored amount of each current filing, whether or not a model uses it.
    columns:
      - {name: filing_id, description: "{{ doc('filing_id') }}"}
      - {name: company_id, description: "{{ doc('company_id') }}"}
      - {name: fiscal_year, description: "{{ doc('fiscal_year') }}"}
      - {name: closing_date, description: "{{ doc('closing_date') }}"}
      - {name: rubric, description: "The code on the Belgian form, if the amount has one."}
      - {name: item, description: "The English name, if the amount has a column in statements."}
      - {name: amount, description: In whole units of the filing's currency.}

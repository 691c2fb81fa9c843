models:
  - name: stg_companies
    description: One row for each company.
  - name: stg_filings
    description: One row for each current filing.
  - name: stg_statements
    description: The amounts of each filing that has any.
  - name: stg_export
    description: The folder that `finhealth export` wrote, on DuckDB or Spark.

sources:
  - name: finhealth
    description: The tables that finhealth installs. Their columns are described by database comments.
    schema: "{{ var('finhealth_schema', target.schema) }}"
    config:
      enabled: "{{ (var('finhealth_filings', none) is none and var('finhealth_parquet', none) is none) | as_bool }}"
    tables:
      - name: loads
        description: One row for each load that changed something.
        config:
          loaded_at_field: loaded_at
          freshness:
            warn_after: {count: "{{ var('finhealth_warn_after_days', 35) | as_number }}", period: day}
            error_after: {count: "{{ var('finhealth_error_after_days', 400) | as_number }}", period: day}
      - {name: companies, description: One row for each company.}
      - {name: filings, description: "One row for each set of annual accounts, current or replaced."}
      - {name: statements, description: The amounts that models use.}
      - {name: other_amounts, description: The rubrics that no model uses.}
      - {name: rubrics, description: Maps rubric codes to items.}
      - {name: filing_extras, description: Labels and extra columns.}
      - {name: extra_columns, description: The numeric extra columns.}
      - {name: legal_events, description: Bankruptcies and other events.}
      - {name: overdue_credit, description: Overdue credit by month.}
      - {name: output_gaps, description: The output gap by year.}
      - {name: exchange_rates, description: Units of each currency for one euro.}
      - {name: exposures, description: Exposures by company and portfolio.}
      - {name: dated_rates, description: Units of each currency for one euro from a date on.}
      - {name: customer_links, description: Which company a debtor with no accounts is.}
      - {name: provision_matrix, description: The least provision for each age of a debt.}
      - {name: limit_shares, description: The shares behind a suggested limit.}
      - {name: class_overrides, description: Analysts' classes.}
      - {name: closed_provisions, description: The provisions of closed months.}
      - {name: paper_benchmarks, description: The published tables of Vivet (2011).}
      - {name: models, description: Each model and its active version.}
      - {name: model_versions, description: Each version of each model.}
      - {name: coefficients, description: The terms of each version.}
      - {name: model_clips, description: Fixed bounds on the features of fitted models.}
      - {name: model_classes, description: The classes of each version.}
      - {name: custom_features, description: The features that users define by a formula.}
      - {name: settings, description: Settings that differ from their defaults.}

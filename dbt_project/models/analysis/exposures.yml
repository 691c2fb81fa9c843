exposures:
  - name: bi_star
    type: dashboard
    description: The views for Metabase, Superset or Power BI.
    owner: {name: finhealth-db}
    depends_on:
      - ref('company_health')
      - ref('filing_facts')
      - ref('peer_ratios')
      - ref('class_shares')
      - ref('class_migration')
      - ref('watchlist')
  - name: company_report
    type: application
    description: finhealth report company.
    owner: {name: finhealth-db}
    depends_on:
      - ref('financial_health')
      - ref('score_reasons')
      - ref('score_changes')
      - ref('peer_ratios')
      - ref('class_shares')
  - name: model_report
    type: application
    description: finhealth report model.
    owner: {name: finhealth-db}
    depends_on:
      - ref('scores')
      - ref('labels')
  - name: portfolio_report
    type: application
    description: finhealth report portfolio.
    owner: {name: finhealth-db}
    depends_on:
      - ref('portfolio_risk')
      - ref('portfolio_summary')
      - ref('watchlist')
  - name: scheduled_checks
    type: application
    description: finhealth validate --strict.
    owner: {name: finhealth-db}
    depends_on:
      - ref('monitoring')

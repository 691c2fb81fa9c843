exposures:
  - name: bi_star
    type: dashboard
    description: The views for Metabase, Superset or Power BI.
    owner: {name: finhealth-db}
    depends_on:
      - ref('finhealth', 'company_health')
      - ref('finhealth', 'company_standing')
      - ref('finhealth', 'filing_facts')
      - ref('finhealth', 'peer_ratios')
      - ref('finhealth', 'class_shares')
      - ref('finhealth', 'class_migration')
      - ref('finhealth', 'population_risk')
      - ref('finhealth', 'watchlist')
      - ref('finhealth', 'mart_freshness')
  - name: company_report
    type: application
    description: finhealth report company.
    owner: {name: finhealth-db}
    depends_on:
      - ref('finhealth', 'company_standing')
      - ref('finhealth', 'company_details')
      - ref('finhealth', 'key_figures')
      - ref('finhealth', 'filing_facts')
      - ref('finhealth', 'health_classes')
      - ref('finhealth', 'score_reasons')
      - ref('finhealth', 'score_changes')
      - ref('finhealth', 'peer_ratios')
  - name: model_report
    type: application
    description: finhealth report model.
    owner: {name: finhealth-db}
    depends_on:
      - ref('finhealth', 'scores')
      - ref('finhealth', 'labels')
  - name: portfolio_report
    type: application
    description: finhealth report portfolio.
    owner: {name: finhealth-db}
    depends_on:
      - ref('finhealth', 'portfolio_risk')
      - ref('finhealth', 'portfolio_summary')
      - ref('finhealth', 'provisions')
      - ref('finhealth', 'provision_movements')
      - ref('finhealth', 'credit_limits')
      - ref('finhealth', 'group_exposures')
      - ref('finhealth', 'overrides')
      - ref('finhealth', 'watchlist')
  - name: scheduled_checks
    type: application
    description: finhealth validate --strict.
    owner: {name: finhealth-db}
    depends_on:
      - ref('finhealth', 'monitoring')

name: finhealth
version: 0.2.0
config-version: 2
require-dbt-version: [">=1.11.0", "<2.0.0"]
profile: finhealth
seed-paths: [registry]

flags:
  send_anonymous_usage_stats: false

# macros/schemas.sql says what the schema `internal` becomes.
# YAML can't call dialect(). The profile of PostgreSQL, and of each adapter that derives from it, has an sslmode.
models:
  finhealth:
    +materialized: stable_view
    staging:
      +schema: internal
    accounts:
      +schema: internal
    studies:
      +schema: internal
    scoring:
      +schema: internal
    marts:
      +contract: &contract {enforced: "{{ (target.sslmode is defined) | as_bool }}"}
    explaining:
      +contract: *contract
      internal: &internal
        +schema: internal
        +contract: {enforced: false}
    # These folders are for the engines in all_views. Any other, such as Spark, gets only the models that are named.
    portfolio: &subject
      +enabled: &all_views "{{ (target.sslmode is defined or target.type == 'duckdb') | as_bool }}"
      +contract: *contract
      internal: *internal
    ledger: *subject
    credit: *subject
    monitoring: *subject
    companies:
      <<: *subject
      class_shares: &everywhere {+enabled: true}
      company_health: *everywhere
      company_standing: *everywhere
      filing_facts: *everywhere
      health_classes: *everywhere
      internal:
        <<: *internal
        int_overrides: *everywhere
    labels:
      <<: *subject
      company_events: *everywhere
      model_labels: *everywhere
      internal:
        <<: *internal
        int_horizons: *everywhere
        int_label_settings: *everywhere

seeds:
  finhealth:
    +schema: internal
    # A full refresh would drop every view that reads a seed, the user's own included.
    +full_refresh: false

exposures:
  finhealth:
    +enabled: *all_views

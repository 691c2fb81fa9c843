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
    explaining: &subject
      +enabled: "{{ (target.sslmode is defined) | as_bool }}"
      +contract: *contract
      internal:
        +schema: internal
        +contract: {enforced: false}
    companies: *subject
    portfolio: *subject
    labels:
      +enabled: &all_views "{{ (target.sslmode is defined or target.type == 'duckdb') | as_bool }}"
      +contract: *contract
      company_events:
        +enabled: true
      internal:
        +schema: internal
        +contract: {enforced: false}
        int_label_settings:
          +enabled: true
    monitoring:
      +enabled: *all_views
      +contract: *contract
      internal:
        +schema: internal
        +contract: {enforced: false}

seeds:
  finhealth:
    +schema: internal
    # A full refresh would drop every view that reads a seed, the user's own included.
    +full_refresh: false

exposures:
  finhealth:
    +enabled: "{{ (target.sslmode is defined) | as_bool }}"

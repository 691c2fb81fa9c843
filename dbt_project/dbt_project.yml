name: finhealth
version: 0.1.0
config-version: 2
require-dbt-version: [">=1.11.0", "<2.0.0"]
profile: finhealth

flags:
  send_anonymous_usage_stats: false

on-run-start:
  - "{{ finhealth.require_installed_schema() }}"

# The public views go to the target's schema, and the rest to that name plus _internal.
models:
  finhealth:
    +materialized: stable_view
    staging:
      +schema: internal
    intermediate:
      +schema: internal
    statistics:
      +schema: internal

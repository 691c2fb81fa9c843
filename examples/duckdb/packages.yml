packages:
  - local: ../../dbt_project

# Outside a clone, write `git: THE_REPOSITORY`, `subdirectory: dbt_project` and a `revision`.
packages:
  - local: ../../dbt_project

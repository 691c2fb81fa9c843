name: desk
profile: desk

flags:
  send_anonymous_usage_stats: false

vars:
  # The folder that `finhealth export` wrote. The views keep this path, so make it absolute.
  finhealth_parquet: "{{ env_var('FINHEALTH_PARQUET') }}"

name: lake
profile: lake

flags:
  send_anonymous_usage_stats: false

vars:
  # The folder that `finhealth export` wrote, as an absolute path or a URL that Spark can read.
  finhealth_parquet: "{{ env_var('FINHEALTH_PARQUET') }}"

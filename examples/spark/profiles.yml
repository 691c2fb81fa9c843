# Two executors on this machine, with one core each. On a cluster, use your own profile.
lake:
  target: local
  outputs:
    local:
      type: spark
      method: session
      host: localhost
      schema: lake
      threads: 1
      server_side_parameters:
        spark.master: "local-cluster[2,1,{{ env_var('EXECUTOR_MEGABYTES', '1024') }}]"
        spark.executor.memory: "{{ env_var('EXECUTOR_MEGABYTES', '1024') }}m"
        spark.driver.memory: 2g
        spark.sql.shuffle.partitions: "{{ env_var('SHUFFLE_PARTITIONS', '2') }}"
        spark.sql.catalogImplementation: hive
        # Else Spark may plan a filter on our views for minutes.
        spark.sql.constraintPropagation.enabled: "false"
        spark.ui.enabled: "false"
        spark.ui.showConsoleProgress: "false"

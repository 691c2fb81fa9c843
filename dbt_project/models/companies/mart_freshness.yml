models:
  - name: mart_freshness
    description: "One row, which says how fresh the marts are."
    columns:
      - {name: marts, data_type: text, description: "live if each query computes the marts, or stored if they read stored rows."}
      - {name: refreshed_at, data_type: timestamptz, description: "When the last refresh of the stored marts began. For live marts, now."}
      - {name: is_stale, data_type: boolean, description: "Whether data, models or the date have changed since the last refresh. NULL on your own tables."}

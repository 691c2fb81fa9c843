sources:
  - name: raw
    tables:
      - name: ondernemingen
      - name: jaarrekeningen
        config:
          loaded_at_field: geladen_op
          freshness:
            warn_after: {count: 35, period: day}

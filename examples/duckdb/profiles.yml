desk:
  target: local
  outputs:
    local:
      type: duckdb
      path: desk.duckdb
      schema: desk
      threads: 1

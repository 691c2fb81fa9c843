# Reads a plain postgresql://USER:PASSWORD@HOST:PORT/DATABASE from FINHEALTH_DB, as `finhealth db url`
# prints it. For anything else (sslmode, a password with escapes), set libpq's own PG* variables.
finhealth:
  target: postgres
  outputs:
    postgres:
      type: postgres
      user: >-
        {{ modules.re.findall('://([^:@/]+)[^@]*@', env_var('FINHEALTH_DB', '')) | first
        or env_var('PGUSER', 'postgres') }}
      password: >-
        {{ modules.re.findall('://[^:@/]*:([^@]+)@', env_var('FINHEALTH_DB', '')) | first
        or env_var('PGPASSWORD', '') }}
      host: >-
        {{ modules.re.findall('://(?:[^@]*@)?([^:@/]+)[^@]*$', env_var('FINHEALTH_DB', '')) | first
        or env_var('PGHOST', '') }}
      port: >-
        {{ (modules.re.findall('://.*:([0-9]+)/', env_var('FINHEALTH_DB', '')) | first
        or env_var('PGPORT', '5432')) | as_number }}
      dbname: >-
        {{ modules.re.findall('://[^/]*/([^?]+)', env_var('FINHEALTH_DB', '')) | first
        or env_var('PGDATABASE', 'finhealth') }}
      schema: "{{ env_var('FINHEALTH_SCHEMA', 'finhealth') }}"
      threads: 2

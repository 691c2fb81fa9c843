"""Takes a database elsewhere: as a backup, as Parquet, as dbt seeds or as one SQL script."""

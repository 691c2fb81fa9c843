{{ config(materialized='table', file_format='parquet') }}
select * from {{ ref('finhealth', 'scores') }}

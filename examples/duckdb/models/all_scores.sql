{{ config(materialized='table') }}
select * from {{ ref('finhealth', 'scores') }}

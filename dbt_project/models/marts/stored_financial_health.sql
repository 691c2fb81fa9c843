-- depends_on: {{ ref('int_built_parts') }}
{{ config(materialized='stored', meta={'by_year': true, 'is_copy': true}) }}
select * from {{ ref('financial_health') }}

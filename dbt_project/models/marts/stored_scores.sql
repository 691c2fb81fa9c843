-- depends_on: {{ ref('winsor_bounds') }}
{{ config(materialized='stored', meta={'by_year': true, 'is_copy': true, 'has_history': true}) }}
select * from {{ ref('scores') }}

-- Tells nil from unknown. From here on, NULL means unknown.
{% set items = finhealth.statement_items() %}
select
    {% for item in items['main'] -%}
        coalesce({{ item }}, case when is_complete then 0 end) as {{ item }},
    {% endfor -%}
    {% for item in items['minor'] -%}
        coalesce({{ item }}, 0) as {{ item }},
    {% endfor -%}
    {% for item in items['optional'] -%}
        {{ item }},
    {% endfor -%}
    filing_id
from {{ source('finhealth', 'statements') }}

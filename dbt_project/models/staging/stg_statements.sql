select
    {% for kind in finhealth.statement_items().values() %}{% for item in kind -%}
        {{ item }},
    {% endfor %}{% endfor -%}
    is_complete,
    filing_id,
    fiscal_year
from {{ source('finhealth', 'statements') }}

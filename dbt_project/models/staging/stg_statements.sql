select
    {% for kind in finhealth.statement_items().values() %}{% for item in kind -%}
        {{ item }},
    {% endfor %}{% endfor -%}
    is_complete,
    filing_id
from {{ source('finhealth', 'statements') }}

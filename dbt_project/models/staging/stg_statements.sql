select
    {% for kind in finhealth.statement_items().values() %}{% for item in kind -%}
        {{ item }},
    {% endfor %}{% endfor -%}
    {% if finhealth.amounts_are_in_filings() -%}
        company_id,
    {% endif -%}
    is_complete,
    filing_id,
    filing_year
from {{ finhealth.table('statements') }} as statements

select
    {{ statement_items() | join(', ') }},
    {% if amounts_are_in_filings() -%}
        company_id,
    {% endif -%}
    is_complete,
    filing_id,
    filing_year
from {{ table('statements') }} as statements

select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    {% for name in nbb_published_bounds() -%}
        raw_{{ name }} as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('finhealth', 'int_ratios') }}

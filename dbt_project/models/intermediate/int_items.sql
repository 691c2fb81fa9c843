-- Each filing with its items. Tells nil from unknown: from here on, NULL means unknown.
-- This is done after the join, which then carries only the amounts that were given.
{% set items = finhealth.statement_items() %}
select
    filings.*,
    {% for item in items['main'] -%}
        coalesce(statements.{{ item }}, case when statements.is_complete then cast(0 as {{ finhealth.double() }}) end)
            as {{ item }},
    {% endfor -%}
    {% for item in items['minor'] -%}
        coalesce(statements.{{ item }}, 0) as {{ item }},
    {% endfor -%}
    {% for item in items['optional'] -%}
        statements.{{ item }},
    {% endfor -%}
    statements.filing_id is not null as has_amounts
from {{ ref('stg_filings') }} as filings
left join {{ ref('stg_statements') }} as statements on filings.filing_id = statements.filing_id

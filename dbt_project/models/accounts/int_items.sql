-- Each filing with its items, which items.yml declares. Tells nil from unknown: from here on, NULL means unknown.
-- This is done after the join, which then carries only the amounts that were given.
select
    filings.*,
    {{ item_values() }},
    statements.is_complete,
    statements.filing_id is not null as has_amounts
from {{ ref('finhealth', 'int_formats') }} as filings
left join {{ ref('finhealth', 'stg_statements') }} as statements on {{ same_filing('filings') }}

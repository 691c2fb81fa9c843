-- Adds what users give beside the accounts: further inputs, and each numeric extra column.
select
    filings.*,
    own.extras as filing_extras,
    own.auditor_remark,
    own.group_loans,
    own.market_value_of_equity,
    {% for name in extra_columns() -%}
        coalesce({{ json_number('own.extras', name) }}, {{ json_number('company_extras', name) }}) as extra_{{ name }},
    {% endfor -%}
    -- The population `all` covers every filing.
    {{ null_of('text') }} as all_exclusions,
    {{ null_of('text') }} as all_missing,
    {{ null_of('text') }} as all_notes
from {{ layer_below('features') }} as filings
left join {{ table('filing_extras') }} as own
    on filings.company_id = own.company_id and filings.closing_date = own.closing_date

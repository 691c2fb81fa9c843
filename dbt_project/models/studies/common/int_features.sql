-- Adds the user's extra columns to Vivet's variables. Most fitted models read this view.
select
    filings.*,
    own.extras as filing_extras,
    {% for name in extra_columns() -%}
        coalesce({{ json_number('own.extras', name) }}, {{ json_number('company_extras', name) }}) as extra_{{ name }},
    {% endfor -%}
    -- The population `all` covers every filing.
    {{ null_of('text') }} as all_exclusions,
    {{ null_of('text') }} as all_missing,
    {{ null_of('text') }} as all_notes
from {{ ref('finhealth', 'int_vivet_2011') }} as filings
left join {{ table('filing_extras') }} as own
    on filings.company_id = own.company_id and filings.closing_date = own.closing_date

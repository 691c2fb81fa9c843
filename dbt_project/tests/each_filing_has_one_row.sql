-- Tests name our models with their package, which a generic test can't, since a user's may have the same name.
-- A selection of models may have left some of these views unbuilt.
{% for view in ['stg_filings', 'ratios', 'features', 'financial_health']
    if not execute or columns_of(ref('finhealth', view)) %}
    select '{{ view }}' as view_name, filings.filing_id
    from {{ ref('finhealth', 'stg_filings') }} as filings
    left join {{ ref('finhealth', view) }} as checked on filings.filing_id = checked.filing_id
    group by filings.filing_id
    having count(checked.filing_id) <> 1
    {{ 'union all' if not loop.last }}
{% endfor %}

-- The ratios of the first study, before winsorisation.
{% set columns = [] %}
{% for name in winsorised_ratios('vivet_2011') %}{% do columns.append('raw_' ~ name ~ ' as ' ~ name) %}{% endfor %}
select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    {{ columns | join(', ') }}
from {{ ref('finhealth', 'int_ratios') }}

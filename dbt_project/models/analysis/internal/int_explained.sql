-- The flagship's features for each filing that it scores.
{% set form = finhealth.flagship_form() %}
{% set columns = finhealth.explained_columns(form) | list %}
select filing_id, company_id, fiscal_year, closing_date, {{ columns | join(', ') }}
from ({{ finhealth.score_filings(form, 'is_active', carried=columns) }}) as scored
where score is not null

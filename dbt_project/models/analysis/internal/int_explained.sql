-- The flagship's features for each filing that it scores.
{% set form = flagship_form() %}
{% set columns = explained_columns(form) | list %}
select filing_id, company_id, fiscal_year, closing_date, {{ columns | join(', ') }}
from ({{ score_filings(form, 'is_active', carried=columns) }}) as scored
where score is not null

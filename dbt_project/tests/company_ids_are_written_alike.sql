-- 405404273 in one table and BE 0405.404.273 in another are one company, but would not join.
-- It only warns: a failed test on a user's table would make dbt skip their models too.
{% set tables = [] %}
{% for name in ['companies', 'legal_events', 'exposures', 'overdue_credit'] if var.has_var('finhealth_' ~ name) %}
    {% do tables.append(name) %}
{% endfor %}
{{ config(enabled=tables | length > 0, severity='warn') }}
{% set padding = '^(BE)?[0 .]*|[.]0$|[ .-]' %}
with filed as (
    select distinct company_id from {{ ref('finhealth', 'stg_filings') }}
)

{% for name in tables or ['companies'] %}
    select distinct '{{ name }}' as table_name, theirs.company_id, filed.company_id as in_filings
    from {{ table(name) }} as theirs
    inner join filed
        on
            {{ replace_matches('upper(theirs.company_id)', padding, '') }}
            = {{ replace_matches('upper(filed.company_id)', padding, '') }}
    where
        not exists (
            select 1 from filed as same
            where same.company_id = theirs.company_id
        )
    {{ 'union all' if not loop.last }}
{% endfor %}

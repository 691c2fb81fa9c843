-- Each filing's score against that of the company's filing before, shared among reasons.
{% set form = flagship_form() %}
with against_the_year_before as (  -- noqa: ST03
    select
        *,
        {% for name in explained_columns(form) -%}
            lag({{ name }}) over by_date as reference_{{ name }},
        {% endfor -%}
        lag(closing_date) over by_date as previous_closing_date
    from {{ ref('finhealth', 'int_explained') }}
    window by_date as (partition by company_id order by closing_date)
)

select
    filing_id,
    company_id,
    fiscal_year,
    closing_date,
    reason,
    importance,
    explanation,
    effect,
    value,
    reference_value as previous_value,
    reference_score as previous_score,
    previous_closing_date
from ({{ share_out(form, 'against_the_year_before', ['previous_closing_date']) }}) as reasons
where previous_closing_date is not null

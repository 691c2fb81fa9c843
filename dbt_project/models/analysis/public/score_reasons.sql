-- Each filing's score against that of its year's median company, shared among reasons.
{% set form = flagship_form() %}
with against_the_median as (  -- noqa: ST03
    select
        explained.*,
        {% for name, published in explained_columns(form).items() -%}
            coalesce(medians.{{ name }}, cast({{ published }} as float8)) as reference_{{ name }},
        {% endfor -%}
        case when medians.fiscal_year is null then 'published' else 'own_year' end as reference_source
    from {{ ref('finhealth', 'int_explained') }} as explained
    left join {{ ref('finhealth', 'median_companies') }} as medians on explained.fiscal_year = medians.fiscal_year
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
    reference_value,
    reference_score,
    reference_source
from ({{ share_out(form, 'against_the_median', ['reference_source']) }}) as reasons

-- Each factor beside the same factor of a reference: the median company, or the company's filing before.
-- No branch has a WHERE, since PostgreSQL would then plan it even when a filter rules it out.
{% set within = ['chosen_model', 'chosen_version', 'model', 'factor'] %}
{% set own = within + [
    'filing_id', 'company_id', 'closing_date', 'model_version', 'class_count', 'higher_is_riskier', 'is_logistic',
    'segment', 'linear', 'reason_key', 'weight', 'own_factor', 'own_partner', 'value', 'own_value', 'level',
] %}
{% set lagged = ['closing_date', 'segment', 'linear', 'own_factor', 'own_partner', 'value', 'own_value', 'level'] %}
{% set factors = ref('finhealth', 'int_chosen_factors') %}
{% set with_previous = with_filing_before(factors, own, lagged, within, across_gaps=true) %}
select
    {{ typed("'median'", 'text') }} as reference,
    fiscal_year,
    {{ own | join(', ') }},
    median_source as reference_source,
    {{ null_of('date') }} as reference_closing_date,
    segment as reference_segment,
    median_linear as reference_linear,
    median_factor as reference_factor,
    median_partner as reference_partner,
    median_value as reference_value,
    {{ null_of('double') }} as reference_own_value,
    {{ null_of('text') }} as reference_level
from {{ factors }}
union all
select
    {{ typed("'previous'", 'text') }} as reference,
    fiscal_year,
    {{ own | join(', ') }},
    {{ null_of('text') }} as reference_source,
    previous_closing_date as reference_closing_date,
    previous_segment as reference_segment,
    previous_linear as reference_linear,
    previous_own_factor as reference_factor,
    previous_own_partner as reference_partner,
    previous_value as reference_value,
    previous_own_value as reference_own_value,
    previous_level as reference_level
from {% call computed_once() %}{{ with_previous }}{% endcall %} as paired

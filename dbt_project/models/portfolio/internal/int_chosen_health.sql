-- Each company's latest filing under each row of int_choices. A filter on chosen_model leaves one branch.
{% set columns %}
    company_id, fiscal_year, status, reasons, score, probability, health_class, class_count, outlook, model,
    model_version, previous_class, previous_model, trend, currency, equity, financial_debt, filing_id
{% endset %}
select
    {{ typed("''", 'text') }} as chosen_model,
    0 as chosen_version,
    {{ columns | trim }}
from {{ ref('finhealth', 'company_health') }}
{% if not is_package() -%}
    union all
    select
        model as chosen_model,
        model_version as chosen_version,
        {{ columns | trim }}
    from ({{ latest_filings(ref('finhealth', 'filing_facts_by_model'), 'model, model_version, company_id') }}) as latest
    where model <> ''  -- Always true. It tells PostgreSQL that the models in use need nothing of this branch.
{%- endif %}

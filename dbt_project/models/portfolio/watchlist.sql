-- The watchlist under the models in use. watchlist_by_model has the rules.
{% do store('marts', by_company=true, ignores=['int_choices', 'filing_facts_by_model']) %}
select
    company_id,
    company_name,
    fiscal_year,
    health_class,
    flag,
    severity,
    model,
    class_count,
    country,
    final_class
from {{ ref('finhealth', 'watchlist_by_model') }}
where chosen_model = '' and chosen_version = 0

-- Each debtor's own limit and headroom, beside the limit that its accounts suggest.
with suggestions as (
    {{ limit_suggestions(is_debtor()) }}
)

select
    debtors.portfolio,
    debtors.company_id,
    debtors.customer_id,
    companies.company_name,
    debtors.credit_limit,
    suggestions.suggested_limit,
    debtors.exposure,
    debtors.credit_limit - debtors.exposure as headroom,
    debtors.overdue_exposure,
    coalesce(suggestions.limit_basis, 'no_accounts') as limit_basis,
    suggestions.assumed,
    suggestions.final_class,
    suggestions.class_count,
    cast({{ text(setting('currency')) }} as {{ type_name('text') }}) as currency
from {{ ref('finhealth', 'int_balances') }} as debtors
left join {{ ref('finhealth', 'stg_companies') }} as companies on debtors.company_id = companies.company_id
left join suggestions on debtors.company_id = suggestions.company_id

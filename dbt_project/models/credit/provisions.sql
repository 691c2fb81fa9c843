-- The provision for each debtor and bucket, in the manner of IFRS 9's simplified approach.
-- int_provision_rates has the rule. A debtor who owes nothing keeps one row.
select
    portfolio,
    company_id,
    bucket,
    owed as exposure,
    line_probability as probability,
    loss_given_default,
    owed * rate as provision,
    basis,
    {{ reasons({
        'fallback_probability': "probability_basis = 'fallback'",
        'indicative_level': "assumed_rate is not null and probability_basis in ('score', 'stale_score', 'override')",
        'stale_accounts': "has_stale_accounts and probability_basis in ('stale_score', 'class_rate')",
        'provisional_score': "status = 'provisional' and probability_basis in ('score', 'stale_score', 'class_rate')",
        'loss_given_default': 'is_loss_assumed',
        'no_due_date': "items_without_date > 0 and bucket = 'not_due'",
        'items_without_rate': 'items_without_rate > 0',
    }) }} as assumed,
    matrix_rate,
    customer_id,
    company_name,
    model,
    model_version,
    health_class,
    final_class,
    case when bucket = 'not_due' then in_credit else 0 end as in_credit,
    max(ledger_date) over (partition by portfolio) as ledger_date,
    cast({{ text(setting('currency')) }} as {{ type_name('text') }}) as currency,
    {{ as_of() }} as as_of
from {{ ref('finhealth', 'int_provision_rates') }}
where owed > 0 or (bucket = 'not_due' and exposure = 0)

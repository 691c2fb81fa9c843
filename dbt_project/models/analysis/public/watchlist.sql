-- The next year ends twelve months after the last accounts, and the law allows seven more to file.
select
    companies.company_id,
    companies.company_name,
    companies.fiscal_year,
    companies.health_class,
    flags.flag
from {{ ref('finhealth', 'company_health') }} as companies
cross join {{ ref('finhealth', 'int_label_settings') }} as settings
cross join lateral (
    values
    ('downgrade', companies.trend = 'worse'),
    ('vulnerable', companies.health_class >= 6),
    ('negative_equity', companies.equity < 0),
    ('late_accounts', companies.closing_date + 1 + interval '19 months' <= settings.as_of)
) as flags (flag, is_raised)
where flags.is_raised

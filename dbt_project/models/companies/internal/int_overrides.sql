-- Each company's last override, unless it has no class or has ended by the as-of date.
with latest as (
    {{ first_rows(table('class_overrides') ~ ' as recorded', of_each='company_id', order_by='override_id desc') }}
)

select {{ unique_on('company_id') }}
    company_id,
    override_id,
    override_class,
    model,
    model_version,
    filing_id
from latest
where override_class is not null and ends_on >= {{ as_of() }}

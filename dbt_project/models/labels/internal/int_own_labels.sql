-- Label by label. Asked for all at once, PostgreSQL may join the failures on the model alone, which takes hours.
with wanted as (
    select distinct labelled_as from {{ ref('finhealth', 'int_shared_labels') }}
)

select
    wanted.labelled_as,
    labels.fiscal_year,
    labels.filing_id,
    case labels.label
        when 'horizon' then labels.failed_within_horizon
        when 'last-account' then labels.failed_after_last_account
        when 'given' then labels.failed_as_given
        when 'occurrence' then labels.failed_occurrence
        when 'entry' then labels.failed_entry
        else labels.failed
    end as outcome
from wanted
cross join
    lateral {% call computed_once() %}
        select * from {{ ref('finhealth', 'int_labels') }} as one_model
        where one_model.model = wanted.labelled_as
    {% endcall %} as labels

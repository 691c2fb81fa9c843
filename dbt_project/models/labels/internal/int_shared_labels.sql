-- Models that define their label alike share it, so that it is computed once. It goes by the first of their names.
select
    model,
    min(model) over (partition by label, horizon_days, as_of, failure_events) as labelled_as
from {{ ref('finhealth', 'int_label_definitions') }}
where model <> ''

-- What each version predicts, and the filings that it learnt from. Every step after a fit reads this.
-- A calibration replaces the label of the fit. A published model has the label of its paper, whatever its name.
with versions as (
    select
        model,
        model_version,
        origin,
        source,
        title,
        created_at,
        -- By way of JSON, because a user's own table of versions may lack these columns.
        cast(to_jsonb(stored) ->> 'settings' as jsonb) as fit,
        cast(to_jsonb(stored) ->> 'sample' as jsonb) as sample
    from {{ finhealth.table('model_versions') }} as stored
),

papers (source_like, title_like, label, horizon_days) as (
    values
    ('Vivet (2011)%', '%', 'failed', 1095),
    ('Ooghe%', '%1 year before failure', 'failed', 365),
    ('Ooghe%', '%3 years before failure', 'failed', 1095),
    ('Lykke%', '%', 'last-account', null),
    ('Soares%', '% of default%', 'occurrence', null),
    ('Soares%', '% of entry into default%', 'entry', null)
),

steps as (
    select
        *,
        fit -> 'calibration' as calibration,
        coalesce(fit -> 'calibration', fit) as last_step,
        -- A fit that names no label_used has a horizon only if all its labels came from events.
        coalesce(
            fit -> 'calibration' ->> 'label_used',
            fit -> 'calibration' ->> 'label',
            fit ->> 'label_used',
            nullif(fit ->> 'label', 'failed'),
            case when fit ? 'horizon_days' then 'horizon' when fit ? 'label' then 'given' end
        ) as own_label
    from versions
)

select
    model,
    model_version,
    coalesce(own_label, papers.label) as label,
    case
        when own_label is null then papers.horizon_days
        when own_label in ('failed', 'horizon', 'last-account') then cast(last_step ->> 'horizon_days' as integer)
    end as horizon_days,
    -- A date that was only the day of the fit, or the setting, says nothing about later events.
    case
        when coalesce(
            cast(last_step ->> 'as_of_was_given' as boolean),
            cast(last_step ->> 'as_of' as date) <> cast(created_at as date),
            true
        ) then cast(last_step ->> 'as_of' as date)
    end as as_of,
    nullif(array_to_string(array(select jsonb_array_elements_text(last_step -> 'failure_events')), ','), '')
        as failure_events,
    cast(sample -> 'years' ->> 0 as integer) as train_from,
    cast(sample -> 'years' ->> 1 as integer) as train_to,
    cast(fit -> 'test' ->> 0 as integer) as test_from,
    cast(fit -> 'test' ->> 1 as integer) as test_to,
    {{ finhealth.extra_key("fit ->> 'split'") }} as split_column,
    -- A calibration that names no years took every year that had labels.
    case
        when calibration is not null
            then cast(coalesce(calibration -> 'years' ->> 0, calibration -> 'train' ->> 0, '1900') as integer)
    end as calibrated_from,
    cast(
        coalesce(calibration -> 'years' ->> 1, calibration -> 'train' ->> 1, left(calibration ->> 'as_of', 4))
        as integer
    ) as calibrated_to,
    {{ finhealth.extra_key("calibration ->> 'split'") }} as calibration_split_column
from steps
left join papers on origin <> 'fitted' and source like source_like and title like title_like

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
    from {{ table('model_versions') }} as stored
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
        ) as stated_label
    from versions
),

stated as (
    select
        *,
        substring(stated_label from '^(failed|horizon|last-account|given|occurrence|entry)$') as own_label,
        cast(substring(last_step ->> 'as_of' from '^[12][0-9]{3}-[01][0-9]-[0-3][0-9]$') as date) as own_as_of,
        case when jsonb_typeof(last_step -> 'failure_events') = 'array' then last_step -> 'failure_events' end as events
    from steps
)

select
    model,
    model_version,
    coalesce(own_label, papers.label) as label,
    case
        when own_label is null then papers.horizon_days
        when own_label in ('failed', 'horizon', 'last-account')
            then {{ stated_number("last_step ->> 'horizon_days'") }}
    end as horizon_days,
    -- A date that was only the day of the fit, or the setting, says nothing about later events.
    case
        when coalesce(last_step ->> 'as_of_was_given' = 'true', own_as_of <> cast(created_at as date), true)
            then own_as_of
    end as as_of,
    nullif(array_to_string(array(select jsonb_array_elements_text(events)), ','), '') as failure_events,
    {{ stated_number("sample -> 'years' ->> 0") }} as train_from,
    {{ stated_number("sample -> 'years' ->> 1") }} as train_to,
    {{ stated_number("fit -> 'test' ->> 0") }} as test_from,
    {{ stated_number("fit -> 'test' ->> 1") }} as test_to,
    {{ extra_key("fit ->> 'split'") }} as split_column,
    -- A calibration that names no years took every year that had labels.
    case
        when calibration is not null
            then {{ stated_number("coalesce(calibration -> 'years' ->> 0, calibration -> 'train' ->> 0, '1900')") }}
    end as calibrated_from,
    {{ stated_number(
        "coalesce(calibration -> 'years' ->> 1, calibration -> 'train' ->> 1, left(calibration ->> 'as_of', 4))"
    ) }} as calibrated_to,
    {{ extra_key("calibration ->> 'split'") }} as calibration_split_column,
    {{ extra_key("last_step ->> 'weights'") }} as weight_column,
    {{ stated_weight("last_step ->> 'failure_weight'") }} as failure_weight,
    {{ stated_number("last_step -> 'weighted_years' ->> 0") }} as weighted_from,
    {{ stated_number("last_step -> 'weighted_years' ->> 1") }} as weighted_to
from stated
left join papers on origin <> 'fitted' and source like source_like and title like title_like

-- What each version predicts, and the filings that it learnt from. Every step after a fit reads this.
-- A calibration replaces the label of the fit. A published model has the label of its paper, whatever its name.
-- A company has one chance a year to file its last accounts or to fall behind, so those labels give a yearly
-- probability, however long it takes to learn of the failure (ours).
with papers (source_like, title_like, label, label_days, assumed_rate) as (
    values
    ('Vivet (2011)%', '%', 'failed', 1095, null),
    ('Ooghe%', '%1 year before failure', 'failed', 365, null),
    ('Ooghe%', '%3 years before failure', 'failed', 1095, null),
    ('Lykke%', '%', 'last-account', null, null),
    ('Soares%', '% of default%', 'occurrence', null, null),
    ('Soares%', '% of entry into default%', 'entry', null, null),
    ('Lombardo%', '%indicative probability%', 'failed', 365, {{ typed('0.01', 'double') }})
),

steps as (
    select
        model,
        model_version,
        origin,
        source,
        title,
        created_at,
        sample,
        settings as fit,
        {{ json_member('settings', 'calibration') }} as calibration,
        coalesce({{ json_member('settings', 'calibration') }}, settings) as last_step
    from {{ table('model_versions') }} as versions
),

stated as (
    select
        *,
        -- A fit that names no label_used has a horizon only if all its labels came from events.
        coalesce(
            {{ json_text('calibration', 'label_used') }},
            {{ json_text('calibration', 'label') }},
            {{ json_text('fit', 'label_used') }},
            nullif({{ json_text('fit', 'label') }}, 'failed'),
            case
                when {{ json_member('fit', 'horizon_days') }} is not null then 'horizon'
                when {{ json_member('fit', 'label') }} is not null then 'given'
            end
        ) as stated_label,
        {{ cast_if(json_text('last_step', 'as_of'), '^[12][0-9]{3}-[01][0-9]-[0-3][0-9]$', 'date') }} as own_as_of,
        -- A calibration that names no years took every year that had labels.
        coalesce(
            {{ json_text('calibration', ['years', 0]) }},
            {{ json_text('calibration', ['train', 0]) }},
            case when calibration is not null then '1900' end
        ) as first_calibrated,
        coalesce(
            {{ json_text('calibration', ['years', 1]) }},
            {{ json_text('calibration', ['train', 1]) }},
            left({{ json_text('calibration', 'as_of') }}, 4)
        ) as last_calibrated
    from steps
),

labelled as (
    select
        *,
        case
            when stated_label in ('failed', 'horizon', 'last-account', 'given', 'occurrence', 'entry') then stated_label
        end as own_label
    from stated
),

beside_papers as (
    select
        labelled.*,
        coalesce(own_label, papers.label) as label,
        {{ stated_number(json_text('fit', ['level', 'horizon_days'])) }} as level_days,
        case
            when own_label is null then papers.label_days
            when own_label in ('failed', 'horizon', 'last-account')
                then {{ stated_number(json_text('last_step', 'horizon_days')) }}
        end as stated_days,
        -- `calibrate --base-rate` with no failures sets a level. A calibration on failures takes it away.
        coalesce(
            {{ stated_weight(json_text('fit', ['level', 'base_rate'])) }},
            case when own_label is null then papers.assumed_rate end
        ) as assumed_rate
    from labelled
    left join papers on origin <> 'fitted' and source like source_like and title like title_like
),

periods as (
    select
        *,
        -- A level that was set for some period is also judged over that period.
        case
            when coalesce(label, 'failed') in ('failed', 'horizon') then coalesce(level_days, stated_days)
            else stated_days
        end as label_days,
        coalesce(
            level_days,
            case when label in ('last-account', 'occurrence', 'entry') then 365 end,
            stated_days,
            {{ stated_number(json_text('last_step', 'failed_within')) }}
        ) as probability_days
    from beside_papers
)

select
    model,
    model_version,
    label,
    coalesce(label_days, probability_days) as horizon_days,
    -- A date that was only the day of the fit, or the setting, says nothing about later events.
    case
        when
            coalesce(
                {{ json_text('last_step', 'as_of_was_given') }} = 'true', own_as_of <> cast(created_at as date), true
            )
            then own_as_of
    end as as_of,
    {{ json_words('last_step', 'failure_events') }} as failure_events,
    {{ stated_number(json_text('sample', ['years', 0])) }} as train_from,
    {{ stated_number(json_text('sample', ['years', 1])) }} as train_to,
    {{ stated_number(json_text('fit', ['test', 0])) }} as test_from,
    {{ stated_number(json_text('fit', ['test', 1])) }} as test_to,
    {{ extra_key(json_text('fit', 'split')) }} as split_column,
    {{ stated_number('first_calibrated') }} as calibrated_from,
    {{ stated_number('last_calibrated') }} as calibrated_to,
    {{ extra_key(json_text('calibration', 'split')) }} as calibration_split_column,
    {{ extra_key(json_text('last_step', 'weights')) }} as weight_column,
    {{ stated_weight(json_text('last_step', 'failure_weight')) }} as failure_weight,
    {{ stated_number(json_text('last_step', ['weighted_years', 0])) }} as weighted_from,
    {{ stated_number(json_text('last_step', ['weighted_years', 1])) }} as weighted_to,
    label_days,
    probability_days,
    assumed_rate
from periods

-- How each reason is put to people: as its study declares, as the user labelled it, or else by the feature's name.
with declared (reason_key, label, unit, higher, lower, without) as (
    values
    {% for name, reason in declared_reasons().items() -%}
        (
            '{{ name }}', {{ text(reason.label) }}, '{{ reason.unit }}', {{ text(reason.get('higher', '')) }},
            {{ text(reason.get('lower', '')) }}, {{ text(reason.get('without', '')) }}
        ),
    {% endfor -%}
    ('segment', 'Segment of the model', 'number', '', '', 'Moving to another segment of the model')
),

labelled as (
    select
        *,
        reason_key as reason
    from declared
    union all
    select
        internal_column,
        coalesce(label, {{ upper_case('left(words, 1)') }} || substr(words, 2)),
        coalesce(unit, 'number'),
        '' as higher,
        '' as lower,
        '' as without,
        name
    from {{ ref('finhealth', 'feature_catalogue') }}
    cross join lateral (select replace(regexp_replace(name, '^extra_', ''), '_', ' ') as words) as plain
    where origin not in ('amount', 'item') and internal_column not in (select reason_key from declared)
    union all
    select distinct
        'level_' || names[1],
        {{ upper_case('left(names[2], 1)') }} || replace(substr(names[2], 2), '_', ' ') as label,
        'level' as unit,
        '' as higher,
        '' as lower,
        '' as without,
        names[1] as reason
    from {{ table('coefficients') }} as terms
    cross join regexp_matches(term, 'level\(((?:extra_)?([a-z0-9_]+)),', 'g') as names
)

select
    reason_key,
    reason,
    label,
    unit,
    coalesce(nullif(higher, ''), 'Higher ' || within) as higher,
    coalesce(nullif(lower, ''), 'Lower ' || within) as lower,
    coalesce(nullif(without, ''), 'Not knowing ' || within) as without,
    'Having a value for ' || within as restored
from labelled
-- The label inside a sentence. An abbreviation such as EBIT keeps its capitals.
cross join
    lateral (
        select case when label ~ '^.[a-z]' then {{ lower_case('left(label, 1)') }} || substr(label, 2) else label end
    ) as sentence (within)

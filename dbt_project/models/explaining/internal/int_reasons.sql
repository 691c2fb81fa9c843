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

-- A category is no feature, so it is known only from the terms that read it.
categories (reason_key, name) as (
    values
    {% for name in categories_read() -%}
        ('level_{{ name }}', '{{ name }}'),
    {% endfor -%}
    ('', '')
),

undeclared as (
    select
        internal_column as reason_key,
        name,
        label,
        coalesce(unit, 'number') as unit,
        replace(regexp_replace(name, '^extra_', ''), '_', ' ') as words
    from {{ ref('finhealth', 'feature_catalogue') }}
    where origin not in ('amount', 'item') and internal_column not in (select declared.reason_key from declared)
    union all
    select
        reason_key,
        name,
        null as label,
        'level' as unit,
        replace(regexp_replace(name, '^extra_', ''), '_', ' ') as words
    from categories
    where name <> ''
),

labelled as (
    select
        *,
        reason_key as reason
    from declared
    union all
    select
        reason_key,
        coalesce(label, {{ upper_case('left(words, 1)') }} || substr(words, 2)) as label,
        unit,
        '' as higher,
        '' as lower,
        '' as without,
        name as reason
    from undeclared
),

-- The label inside a sentence. An abbreviation such as EBIT keeps its capitals.
worded as (
    select
        *,
        case
            when {{ matches('label', '^.[a-z]') }} then {{ lower_case('left(label, 1)') }} || substr(label, 2)
            else label
        end as phrase
    from labelled
)

select
    reason_key,
    reason,
    label,
    unit,
    coalesce(nullif(higher, ''), 'Higher ' || phrase) as higher,
    coalesce(nullif(lower, ''), 'Lower ' || phrase) as lower,
    coalesce(nullif(worded.without, ''), 'Not knowing ' || phrase) as without,
    'Having a value for ' || phrase as restored
from worded

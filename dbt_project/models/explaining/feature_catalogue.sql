-- depends_on: {{ feature_source() }}
{% set rows = feature_catalogue() %}
{% for name, description in formula_amounts().items() %}
    {% do rows.update({name: {'origin': 'amount', 'description': description, 'column': name}}) %}
{% endfor %}
select
    known.name,
    origin,
    description,
    expected_sign,
    internal_column,
    nullif(inputs, '') as inputs,
    coalesce(formulas.label, extras.label) as label,
    coalesce(formulas.unit, extras.unit) as unit
from (
    values
    {% for name, row in rows.items() -%}
        (
            '{{ name }}', '{{ row.origin }}', {{ text(row.description) }}, {{ row.get('sign', 0) }},
            '{{ row.column }}', '{{ row.get("inputs", []) | join(",") }}'
        ){{ ',' if not loop.last }}
    {% endfor %}
) as known (name, origin, description, expected_sign, internal_column, inputs)
left join {{ table('custom_features') }} as formulas on known.internal_column = 'custom_' || formulas.name
left join {{ table('extra_columns') }} as extras on known.internal_column = 'extra_' || extras.name
union all
select
    item,
    'item' as origin,
    description || coalesce(' (' || rubric || ')', '') || '.',
    0 as expected_sign,
    'item_' || item,
    null as inputs,
    null as label,
    null as unit
from {{ ref('finhealth', 'int_rubrics') }} as rubrics
where item not in ({{ text_list(formula_amounts()) }})

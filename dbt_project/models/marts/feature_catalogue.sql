-- depends_on: {{ ref('int_custom_features') }}
{% set rows = [] %}
{% for name, feature in finhealth.feature_catalogue().items() %}
    {% do rows.append([name, feature.origin, feature.description, feature.get('sign', 0), feature.column]) %}
{% endfor %}
{% for name, description in finhealth.formula_amounts().items() %}
    {% do rows.append([name, 'amount', description, 0, name]) %}
{% endfor %}
select name, origin, description, expected_sign, internal_column
from (
    values
    {% for name, origin, description, sign, column in rows -%}
        ('{{ name }}', '{{ origin }}', {{ finhealth.text(description) }}, {{ sign }}, '{{ column }}'){{ ',' if not loop.last }}
    {% endfor %}
) as known (name, origin, description, expected_sign, internal_column)
union all
select item, 'item', concat(description, ' (' || rubric || ')', '.'), 0, 'item_' || item
from {{ source('finhealth', 'rubrics') }}
where item not in ({{ finhealth.text_list(finhealth.formula_amounts()) }})

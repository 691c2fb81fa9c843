-- The column of each feature that may be wholly assumed, with the column that is true where it is.
-- depends_on: {{ ref('finhealth', 'int_custom_features') }}
{{ config(enabled=not is_package()) }}
{% set stand_ins = declared_in_layers('stand_ins') %}
select
    internal_column,
    flag
from (
    values
    {% for feature in feature_catalogue().values() -%}
        {% set flags = feature.get('assumes', []) | select('in', stand_ins) | list -%}
        ('{{ feature.column }}', '{{ flags[0] if flags }}'){{ ',' if not loop.last }}
    {% endfor %}
) as features (internal_column, flag)
where flag <> ''

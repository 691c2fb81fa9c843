-- The column of each feature that may be wholly assumed, with the column that is true where it is.
{{ config(enabled=not is_package()) }}
{% set stand_ins, rows = declared_in_layers('stand_ins'), [] %}
{% for study in studies() %}
    {% for name, feature in study_features(study).items() %}
        {% for flag in feature.get('assumes', []) if flag in stand_ins %}
            {% do rows.append([name, flag]) %}
            {% do rows.append(['raw_' ~ name, flag]) if 'bounds' in feature %}
        {% endfor %}
    {% endfor %}
{% endfor %}
select
    internal_column,
    flag
from (
    values
    {% for column, flag in rows -%}
        ('{{ column }}', '{{ flag }}'){{ ',' if not loop.last }}
    {% endfor %}
) as stand_ins (internal_column, flag)

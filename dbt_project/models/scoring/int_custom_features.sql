-- The user's own formulas. PostgreSQL drops the join when no formula in the query reads an item.
{% set known = feature_catalogue().values() | rejectattr('origin', 'eq', 'custom') %}
{% set columns = known | map(attribute='column') | list %}
select
    {% for name, _, postfix in custom_features() -%}
        {{ formula_sql(postfix, columns + formula_amounts() | list) }} as custom_{{ name }},
    {% endfor -%}
    features.*
from {{ layer_below('custom_features') }} as features
left join {{ ref('finhealth', 'stg_statements') }} as statements on {{ same_filing('features') }}

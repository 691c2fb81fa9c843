-- The items of items.yml as rows, each with its code in the Belgian accounts.
select
    item,
    nullif(rubric, '') as rubric,
    description
from (
    values
    {% for name, item in declared_items().items() -%}
        (
            '{{ name }}',
            '{{ item.get("rubric", "") }}',
            {{ text(item.description) }}
        ){{ ',' if not loop.last }}
    {% endfor %}
) as items (item, rubric, description)

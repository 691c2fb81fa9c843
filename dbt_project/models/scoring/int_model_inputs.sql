-- On Spark, the columns that the built models read.
{{ config(enabled=dialect() == 'spark') }}
{% set forms, columns = model_forms() + [flagship_form()], ['peer_country', 'company_name', 'bounds_source'] %}
{% do columns.extend(mart_columns()) %}
{% for form in forms %}
    {% for column in columns_read(form) %}
        {% do columns.extend(text_sources(column[6:]) if column.startswith('level_') else [column]) %}
    {% endfor %}
    {% do columns.extend(text_sources(form.segment_by)) %}
{% endfor %}
select {{ columns | select | unique | join(', ') }}
from {{ lowest_layer(forms) }}

-- On Spark, the columns that the built models read.
{{ config(enabled=dialect() == 'spark') }}
{% set forms = model_forms() + [flagship_form()] %}
{% set columns = ['peer_country', 'company_name', 'bounds_source', 'has_nbb_inputs'] + mart_columns() | list %}
{% set declared, stand_ins = declared_reasons(), declared_in_layers('stand_ins') %}
{% for form in forms %}
    {% set read = columns_read(form) %}
    {% for reason in reasons_of(form, declared) %}{% do read.extend(columns_shown(reason, stand_ins)) %}{% endfor %}
    {% for column in read %}
        {% do columns.extend(text_sources(column[6:]) if column.startswith('level_') else [column]) %}
    {% endfor %}
    {% do columns.extend(text_sources(form.segment_by)) %}
{% endfor %}
select {{ columns | select | unique | join(', ') }}
from {{ lowest_layer(forms) }}

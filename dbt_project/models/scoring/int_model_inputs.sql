-- On Spark, the columns that the built models read.
{% set forms, columns = model_forms() + [flagship_form()], [] %}
{% for form in forms %}
    {% set by_extra = form.segment_by.startswith('extra_') %}
    {% do columns.extend(columns_read(form)) %}
    {% do columns.extend(['filing_extras', 'company_extras'] if by_extra else [form.segment_by]) %}
{% endfor %}
select {{ columns | select | unique | join(', ') }}
from {{ lowest_layer(forms) }}

{% set forms = model_forms() + [flagship_form()] %}
{% set columns = ['filing_id'] %}
{% for form in forms %}
    {% do columns.extend(columns_read(dict(form, segment_by=''))) %}
    {% do columns.extend(['filing_extras', 'company_extras'] if form.segment_by.startswith('extra_') else [form.segment_by] | select) %}
{% endfor %}
select {{ columns | unique | join(', ') }}
from {{ lowest_layer(forms) }}

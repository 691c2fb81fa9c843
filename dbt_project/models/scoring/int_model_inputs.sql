{% set forms = finhealth.model_forms() + [finhealth.flagship_form()] %}
{% set columns = ['filing_id'] %}
{% for form in forms %}
    {% do columns.extend(finhealth.columns_read(dict(form, segment_by=''))) %}
    {% do columns.extend(['filing_extras', 'company_extras'] if form.segment_by.startswith('extra_') else [form.segment_by] | select) %}
{% endfor %}
select {{ columns | unique | join(', ') }}
from {{ finhealth.lowest_layer(forms) }}

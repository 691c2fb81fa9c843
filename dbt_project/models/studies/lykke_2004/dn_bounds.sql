-- No bounds were published, so a year with none of its own or earlier has NULL.
{% set unpublished = {} %}
{% for name in finhealth.dn_ratios() %}{% do unpublished.update({name: ['null', 'null']}) %}{% endfor %}
{{ finhealth.bounds_calendar(ref('finhealth', 'dn_percentiles'), unpublished) }}

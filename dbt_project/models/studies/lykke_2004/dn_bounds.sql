-- No bounds were published, so a year with none of its own or earlier has NULL.
{% set unpublished = {} %}
{% for name in dn_ratios() %}{% do unpublished.update({name: ['null', 'null']}) %}{% endfor %}
{{ bounds_calendar(ref('finhealth', 'dn_percentiles'), unpublished) }}

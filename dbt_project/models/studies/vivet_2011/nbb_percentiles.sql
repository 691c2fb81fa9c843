-- Each year's percentiles of each ratio, among the filings that nbb_2011 can score.
{% do finhealth.store(by_year=true) %}
{% set ratios = {} %}
{% for name in finhealth.nbb_published_bounds() %}{% do ratios.update({name: 'raw_' ~ name}) %}{% endfor %}
{{ finhealth.yearly_percentiles(ratios, ref('finhealth', 'int_populations'), finhealth.nbb_can_score()) }}

-- Each year's percentiles of each ratio, among the filings that nbb_2011 can score.
{% do store(by_year=true) %}
{% set ratios = {} %}
{% for name in nbb_published_bounds() %}{% do ratios.update({name: 'raw_' ~ name}) %}{% endfor %}
{{ yearly_percentiles(ratios, ref('finhealth', 'int_populations'), nbb_can_score()) }}

-- Each year's percentiles of each ratio, among the filings that nbb_2011 can score.
{{ config(materialized='stored', meta={'by_year': true}) }}
{% set ratios = {} %}
{% for name in finhealth.nbb_published_bounds() %}{% do ratios.update({name: 'raw_' ~ name}) %}{% endfor %}
{{ finhealth.yearly_percentiles(
    ratios,
    ref('int_populations'),
    'nbb_exclusions is null and total_assets + current_assets + cash_at_bank + current_liabilities'
    ~ ' + operating_result + depreciation + net_income + interest is not null'
) }}

-- Each year's percentiles of each ratio, among the filings that nbb_2011 can score.
{% do store(by_year=true) %}
{{ yearly_percentiles(
    winsorised_ratios('vivet_2011'), ref('finhealth', 'int_populations'), 'nbb_exclusions is null and has_nbb_inputs'
) }}

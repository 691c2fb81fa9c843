{% do store(by_year=true) %}
{{ yearly_percentiles(
    dn_ratios(),
    ref('finhealth', 'int_further_populations') ~ ' left join ' ~ ref('finhealth', 'dn_sector_medians') ~ ' using (fiscal_year, dn_sector)',
    'dn_exclusions is null'
) }}

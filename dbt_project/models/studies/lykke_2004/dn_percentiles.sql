-- Each year's percentiles of the four ratios, among a country's filings in scope.
{% do store(by_year=true, study='lykke_2004', key='fiscal_year, feature, peer_country') %}
{{ yearly_percentiles(
    winsorised_ratios('lykke_2004'), ref('finhealth', 'int_lykke_ratios'), 'dn_exclusions is null', by_country=true
) }}

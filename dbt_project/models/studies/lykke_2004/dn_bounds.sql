-- No bounds were published, so a year with none of its own or earlier in its country takes ours from lykke_2004.yml.
{{ bounds_calendar(
    ref('finhealth', 'dn_percentiles'), winsorised_ratios('lykke_2004'), by_country=true, last_source='fallback'
) }}

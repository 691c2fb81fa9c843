-- The population dn and the segments of Lykke et al. (2004). Holdings and the smallest companies are left out.
-- The sectors are those of annex 1, in NACE Rev. 1.1. Their reading in Rev. 2 is ours, and also serves Rev. 2.1,
-- which moves property development to 68.12, the repair of motor vehicles to 95.3 and news agencies to 60.31.
{% set kroner_for_one %}
    case filings.currency when 'DKK' then 1 when 'EUR' then 7.46038 else 7.46038 / rates.per_euro end
{% endset %}
select
    filings.*,
    {{ kroner_for_one }} as exchange_rate,
    nullif(concat_ws(
        ',',
        companies_exclusions,
        case when nace like case when nace_version = '1.1' then '7415%' else '642%' end then 'holding' end,
        case when total_assets * {{ kroner_for_one }} < 50000 then 'too_small' end
    ), '') as dn_exclusions,
    {{ null_of('text') }} as dn_missing,
    {{ null_of('text') }} as dn_notes,
    case
        when nace is null then null
        when nace_version = '1.1'
            then case
                when {{ matches('nace', '^(30|3200|322|5164|5184|52486[56]|524870|642|7133|72)') }} then 'it_telecom'
                when division between '12' and '39' then 'manufacturing'
                when division between '45' and '49' then 'construction'
                when division between '50' and '59' then 'trade_hotels'
                when division between '60' and '64' then 'transport'
                when division between '70' and '74' then 'business_services'
                else 'other'
            end
        when {{ matches('nace', '^(26[23]|465|474|582|6031|6[123])') }} then 'it_telecom'
        when division between '10' and '33' then 'manufacturing'
        when division between '41' and '43' or nace like '6812%' then 'construction'
        when division in ('45', '46', '47', '55', '56') or nace like '953%' then 'trade_hotels'
        when division between '49' and '53' then 'transport'
        when division between '68' and '82' then 'business_services'
        else 'other'
    end as dn_sector,
    -- Staff is rounded, and at least 1 (ours).
    {{ staff_band('employees', nobody='1') }} as staff_band
from {{ ref('finhealth', 'int_common') }} as filings
left join {{ table('exchange_rates') }} as rates on filings.currency = rates.currency

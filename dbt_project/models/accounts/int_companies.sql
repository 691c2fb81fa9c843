-- Each company with the division and the broad sector of its main activity. The sectors are ours.
-- A company keeps its sector when it is recoded in NACE Rev. 2.1, which moves property development from 41.1 to 68.12
-- and the repair of motor vehicles from 45 to 95.3. Rev. 2 has neither code, so one list serves both.
select
    *,
    case
        when nace is null then null
        when nace_version = '1.1'
            then case
                when division between '01' and '05' then 'agriculture'
                when division between '10' and '14' then 'mining'
                when division between '15' and '37' then 'manufacturing'
                when division in ('40', '41', '90') then 'utilities'
                when division = '45' then 'construction'
                when division between '50' and '52' then 'trade'
                when division = '55' then 'hotels_restaurants'
                when nace like '642%' or division = '72' then 'information'
                when division between '60' and '64' then 'transport'
                when division between '65' and '67' then 'finance'
                when division = '70' then 'real_estate'
                when division between '71' and '74' then 'business_services'
                else 'other'
            end
        when division between '01' and '03' then 'agriculture'
        when division between '05' and '09' then 'mining'
        when division between '10' and '33' then 'manufacturing'
        when division between '35' and '39' then 'utilities'
        when division between '41' and '43' or nace like '6812%' then 'construction'
        when division between '45' and '47' or nace like '953%' then 'trade'
        when division between '49' and '53' then 'transport'
        when division between '55' and '56' then 'hotels_restaurants'
        when division between '58' and '63' then 'information'
        when division between '64' and '66' then 'finance'
        when division = '68' then 'real_estate'
        when division between '69' and '82' then 'business_services'
        else 'other'
    end as sector
from (
    select
        *,
        substr(nace, 1, 2) as division
    from {{ ref('finhealth', 'stg_companies') }}
) as companies

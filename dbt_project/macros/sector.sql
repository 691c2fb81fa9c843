{#
    The sector of the columns nace and nace_version. A scheme lists ranges of code prefixes, and the
    first that fits counts. The Danish sectors are those of Lykke et al. (2004), annex 1, in Rev. 1.1.
    Their reading in Rev. 2, and the broad sectors, are ours.

    A company keeps its sector when it is recoded in Rev. 2.1, which moves property development from 41.1 to
    68.12, the repair of motor vehicles from 45 to 95.3, and news agencies from 63.91 to 60.31. Rev. 2 has none
    of those three codes, so one list serves both.
#}
{% macro sector_of(scheme) -%}
    {%- set schemes = {
        'broad': {
            '2': {
                'agriculture': '01-03', 'mining': '05-09', 'manufacturing': '10-33', 'utilities': '35-39',
                'construction': '41-43 6812', 'trade': '45-47 953', 'transport': '49-53',
                'hotels_restaurants': '55-56', 'information': '58-63', 'finance': '64-66', 'real_estate': '68',
                'business_services': '69-82',
            },
            '1.1': {
                'agriculture': '01-05', 'mining': '10-14', 'manufacturing': '15-37', 'utilities': '40-41 90',
                'construction': '45', 'trade': '50-52', 'hotels_restaurants': '55', 'information': '642 72',
                'transport': '60-64', 'finance': '65-67', 'real_estate': '70', 'business_services': '71-74',
            },
        },
        'danish': {
            '2': {
                'it_telecom': '262-263 465 474 582 6031 61-63', 'manufacturing': '10-33', 'construction': '41-43 6812',
                'trade_hotels': '45-47 55-56 953', 'transport': '49-53', 'business_services': '68-82',
            },
            '1.1': {
                'it_telecom': '30 3200 322 5164 5184 524865-524866 524870 642 7133 72', 'manufacturing': '12-39',
                'construction': '45-49', 'trade_hotels': '50-59', 'transport': '60-64', 'business_services': '70-74',
            },
        },
    } -%}
    case
        when nace is null then null
        {%- for version, sectors in schemes[scheme].items() %}
        when nace_version {{ '=' if version == '1.1' else '<>' }} '1.1' then case
            {%- for name, ranges in sectors.items() %}{% for range in ranges.split() %}
            {%- set ends = range.split('-') %}
            when substr(nace, 1, {{ ends[0] | length }}) between '{{ ends[0] }}' and '{{ ends[-1] }}' then '{{ name }}'
            {%- endfor %}{% endfor %}
            else 'other'
        end
        {%- endfor %}
    end
{%- endmacro %}

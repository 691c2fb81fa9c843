{#
    The country whose bounds, peers, medians and percentiles a company shares. One that states none counts as Belgian.
    peer_country('companies')  →  coalesce(companies.country, 'BE')
#}
{% macro peer_country(relation) -%}
    coalesce({{ relation }}.country, 'BE')
{%- endmacro %}


{#
    Joins a filing to a statistic of its year and country.
    same_peers('f', 'means')  →  f.fiscal_year = means.fiscal_year and ... and f.peer_country = means.peer_country
#}
{% macro same_peers(filings, statistic) -%}
    {{ same_year(filings, statistic) }} and {{ filings }}.peer_country = {{ statistic }}.peer_country
{%- endmacro %}


{#
    The keys of this statistic that an earlier release did not store, each with the value that its rows take.
    They were Belgium's, and its means were in the currency of most filings.

    With key='fiscal_year, peer_country'  →  {'peer_country': "'BE'"}
#}
{% macro later_keys() %}
    {%- set filings, keys = described('stg_filings').relation_name, config.get('meta').key.split(', ') -%}
    {%- set commonest = 'select currency from ' ~ filings ~ ' group by currency order by count(*) desc, currency' -%}
    {%- set values = {'peer_country': "'BE'", 'currency': "coalesce((" ~ commonest ~ " limit 1), 'EUR')"} -%}
    {{ return(dict(values.items() | selectattr(0, 'in', keys))) }}
{% endmacro %}

-- The peers are the filings of a country that any primary model covers.
-- A model that is in use only abroad adds no Belgian peer.
-- depends_on: {{ feature_source() }}
{% do store(by_year=true, key='fiscal_year, sector, ratio, peer_country') %}
{% set names = winsorised_ratios('vivet_2011') | list %}
{% set forms, covered = primary_forms(), [] %}
{% for form in forms %}
    {% set where = '' if form.model in primary_models() else " and peer_country <> 'BE'" %}
    {% do covered.append(form.population ~ '_exclusions is null' ~ where) %}
{% endfor %}
{% set each_ratio = [] %}
{% for name in names %}
    {% do each_ratio.append([text(name), name ~ '_peers', name ~ '_quartiles']) %}
{% endfor %}
with by_sector as (
    select
        {% for name in names -%}
            count(raw_{{ name }}) as {{ name }}_peers,
            {{ percentiles('raw_' ~ name, [0.25, 0.5, 0.75]) }} as {{ name }}_quartiles,
        {% endfor -%}
        fiscal_year,
        sector,
        peer_country
    from {{ lowest_layer(forms) }}
    where
        sector is not null
        and ({{ covered | unique | join(' or ') }})
    group by fiscal_year, sector, peer_country
)

select
    fiscal_year,
    sector,
    ratio,
    peers,
    {{ element_of('quartiles', 1) }} as lower_quartile,
    {{ element_of('quartiles', 2) }} as median,
    {{ element_of('quartiles', 3) }} as upper_quartile,
    peer_country
from by_sector
{{ unpivot_rows('ratios', ['ratio', 'peers', 'quartiles'], each_ratio) }}

-- The peers are the filings of a country that any primary model covers.
-- A model that is in use only abroad adds no Belgian peer.
-- depends_on: {{ feature_source() }}
{% do store(by_year=true, waits_for='build', key='fiscal_year, sector, ratio, peer_country') %}
{% set names = winsorised_ratios('vivet_2011') | list %}
{% set forms, covered = primary_forms(), [] %}
{% for form in forms %}
    {% set where = '' if form.model in primary_models() else " and peer_country <> 'BE'" %}
    {% do covered.append(form.population ~ '_exclusions is null' ~ where) %}
{% endfor %}
select
    fiscal_year,
    sector,
    ratio,
    peers,
    quartiles[1] as lower_quartile,
    quartiles[2] as median,
    quartiles[3] as upper_quartile,
    peer_country
from (
    select
        {% for name in names -%}
            count(raw_{{ name }}) as {{ name }}_peers,
            percentile_cont(array[0.25, 0.5, 0.75]) within group (order by raw_{{ name }}) as {{ name }},
        {% endfor -%}
        fiscal_year,
        sector,
        peer_country
    from {{ lowest_layer(forms) }}
    where
        sector is not null
        and ({{ covered | unique | join(' or ') }})
    group by fiscal_year, sector, peer_country
) as by_sector
cross join lateral (
    values
    {% for name in names -%}
        ('{{ name }}', {{ name }}_peers, {{ name }}){{ ',' if not loop.last }}
    {% endfor %}
) as ratios (ratio, peers, quartiles)

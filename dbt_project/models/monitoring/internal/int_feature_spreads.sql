-- Stored rows go stale when this text does, so it stands for the user's formulas: {{ formulas_digest() }}
{% do store('marts', by_year=true) %}
{% set features = listed_features('features') %}
{% set counts, spreads = [], [] %}
{% for name, feature in features.items() %}
    {% do counts.append('count(' ~ feature.column ~ ')') %}
    {% do spreads.append([text(name), 'quantiles_' ~ loop.index, element_of('counts', loop.index)]) %}
{% endfor %}
with by_year as (
    select
        {% for feature in features.values() -%}
            {{ quantiles(feature.column) }} as quantiles_{{ loop.index }},
        {% endfor -%}
        -- One column for all counts, since a query may have only 1,664.
        {{ array_of(counts) }} as counts,
        count(*) as filings,
        fiscal_year
    from {{ ref('finhealth', 'int_custom_features') }}
    group by fiscal_year
)

select
    subject,
    fiscal_year,
    quantiles,
    known,
    filings
from by_year
{{ unpivot_rows('features', ['subject', 'quantiles', 'known'], spreads) }}

-- Stored rows go stale when this text does, so it stands for the user's formulas: {{ formulas_digest() }}
{% do store('marts', by_year=true) %}
{% set names, counts, spreads = listed_features('features') | list, [], [] %}
{% for name in names %}
    {% do counts.append('count(' ~ adapter.quote(name) ~ ')') %}
    {% do spreads.append([text(name), 'quantiles_' ~ loop.index, element_of('counts', loop.index)]) %}
{% endfor %}
with by_year as (
    select
        {% for name in names -%}
            {{ quantiles(adapter.quote(name)) }} as quantiles_{{ loop.index }},
        {% endfor -%}
        -- One column for all counts, since a query may have only 1,664.
        {{ array_of(counts) }} as counts,
        count(*) as filings,
        fiscal_year
    from {{ ref('finhealth', 'features') }}
    group by fiscal_year
)

select
    subject,
    fiscal_year,
    quantiles,
    known,
    filings
from by_year
{{ unpivot_rows('spreads', ['subject', 'quantiles', 'known'], spreads) }}

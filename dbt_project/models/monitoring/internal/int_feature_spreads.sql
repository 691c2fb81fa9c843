-- Stored rows go stale when this text does, so it stands for the user's formulas: {{ formulas_digest() }}
{% do store('marts', by_year=true) %}
{% set features = listed_features('features') %}
select
    subject,
    fiscal_year,
    spread[2:] as quantiles,
    cast(spread[1] as bigint) as known,
    filings
from (
    -- One column for each feature, with its count first, since a query may have only 1,664.
    select
        {% for feature in features.values() -%}
            cast(count({{ feature.column }}) as float8) || {{ quantiles(feature.column) }} as spread_{{ loop.index }},
        {% endfor -%}
        count(*) as filings,
        fiscal_year
    from {{ ref('finhealth', 'int_custom_features') }}
    group by fiscal_year
) as by_year
cross join
    lateral (
        values
        {% for name in features -%}
            ('{{ name }}', spread_{{ loop.index }}){{ ',' if not loop.last }}
        {% endfor %}
    ) as features (subject, spread)

-- How each year's filings are spread over the classes of their model: overall, and by sector, size and region.
{% do store('marts', by_year=true) %}
-- Counting comes first, so that these few rows are repeated for each dimension, and not every filing.
with cells as (
    select
        model,
        fiscal_year,
        {{ peer_country('facts') }} as country,
        health_class,
        outlook,
        sector,
        size_class,
        region,
        count(*) as filings
    from {{ ref('finhealth', 'filing_facts') }} as facts
    where health_class is not null
    group by model, fiscal_year, {{ peer_country('facts') }}, health_class, outlook, sector, size_class, region
),

classes as (
    select
        model,
        fiscal_year,
        country,
        dimension,
        member,
        health_class,
        outlook,
        cast(sum(filings) as bigint) as filings
    from cells
    {{ unpivot_rows('members', ['dimension', 'member'], [
        ["'all'", "'all'"],
        ["'sector'", 'sector'],
        ["'size'", typed('size_class', 'text')],
        ["'region'", 'region'],
    ]) }}
    group by model, fiscal_year, country, dimension, member, health_class, outlook
)

select
    fiscal_year,
    dimension,
    coalesce(member, 'unknown') as member,
    health_class,
    filings,
    cast(filings / sum(filings) over peers as {{ double() }}) as share,
    sum(filings) over peers < {{ setting('minimum_peers') }} as is_small_group,
    model,
    outlook,
    country
from classes
window peers as (partition by model, fiscal_year, country, dimension, classes.member)

{% do store('marts', by_year=true, looks_back=true) %}
select
    fiscal_year,
    previous_health_class as from_class,
    health_class as to_class,
    count(*) as companies,
    cast(count(*) / sum(count(*)) over origin as float8) as share,
    sum(count(*)) over origin < {{ setting('minimum_peers') }} as is_small_group,
    model,
    {{ peer_country('moves') }} as country
from ({{ with_filing_before(
    ref('finhealth', 'filing_facts'), ['model', 'health_class', 'country'], ['closing_date', 'model', 'health_class']
) }}) as moves
where
    {{ fiscal_year_of('previous_closing_date') }} = fiscal_year - 1 and previous_model = model
    and previous_health_class is not null and health_class is not null
group by model, fiscal_year, {{ peer_country('moves') }}, previous_health_class, health_class
window origin as (partition by model, fiscal_year, {{ peer_country('moves') }}, previous_health_class)

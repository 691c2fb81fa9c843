-- How companies moved between classes from one year to the next. Both classes must come from the same model.
{% do store('marts', by_year=true, looks_back=true) %}
with filings as (
    {{ with_filing_before(
        ref('finhealth', 'filing_facts'),
        columns=['model', 'health_class', 'country'],
        lagged=['closing_date', 'model', 'health_class']
    ) }}
),

moves as (
    select
        model,
        fiscal_year,
        {{ peer_country('filings') }} as country,
        previous_health_class as from_class,
        health_class as to_class,
        count(*) as companies
    from filings
    where
        {{ fiscal_year_of('previous_closing_date') }} = fiscal_year - 1
        and previous_model = model
        and previous_health_class is not null
        and health_class is not null
    group by model, fiscal_year, {{ peer_country('filings') }}, previous_health_class, health_class
)

select
    fiscal_year,
    from_class,
    to_class,
    companies,
    cast(companies / sum(companies) over origin as {{ double() }}) as share,
    sum(companies) over origin < {{ setting('minimum_peers') }} as is_small_group,
    model,
    country
from moves
window origin as (partition by model, fiscal_year, country, from_class)

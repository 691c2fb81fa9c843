{#
    A query for each company's latest row of `facts` by the as-of date, beside what the filing before it was given.
    `facts` has the columns of filing_facts. Classes are compared only if the same model gave both.

    From  closing_date  model     health_class     it keeps  health_class  previous_class  previous_model  trend
          2022-12-31    nbb_2011  3                          5             3               nbb_2011        worse
          2023-12-31    nbb_2011  5
#}
{% macro latest_filings(facts, of_each='company_id') %}
    with closed_filings as (
        select
            *,
            lead(closing_date) over newest_first as previous_closing_date,
            lead(case when health_class is not null then model end) over newest_first as previous_model,
            case when lead(model) over newest_first = model then lead(health_class) over newest_first end
                as previous_class
        from {{ facts }}
        where closing_date <= {{ as_of() }}
        window newest_first as (partition by {{ of_each }} order by closing_date desc)
    ),

    newest_filings as (
        {{ first_rows('closed_filings', of_each, order_by='closing_date desc') }}
    )

    select
        *,
        case
            when health_class > previous_class then 'worse'
            when health_class = previous_class then 'same'
            when health_class < previous_class then 'better'
        end as trend
    from newest_filings
{% endmacro %}

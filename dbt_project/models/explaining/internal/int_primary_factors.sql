-- The factors of each scored filing under the first model in use that scores it, as in int_primary.
with preferred as (
    select
        *,
        case
            {% for name in models_in_use() -%}
                when model = {{ text(name) }} and {{ may_take(name) }} then {{ loop.index }}
            {% endfor %}
        end as preference
    from {{ ref('finhealth', 'int_factors') }}
    where is_active and model in ({{ text_list(models_in_use()) }})
),

ranked as (
    select
        *,
        {% if models_in_use() | length == 1 -%}
            preference
        {%- else -%}
            min(preference) over (partition by company_id, closing_date, fiscal_year, filing_id)
        {%- endif %} as first_preference
    from preferred
    where preference is not null
)

select * from ranked
where preference = first_preference

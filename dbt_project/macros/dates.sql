{#
    The fiscal year of a closing date. A year of 52 or 53 weeks may end in the first week of January, and belongs to the
    year before. On our own tables, the function of the same name in sql/install fills the column.

    fiscal_year_of('closing_date')  →  cast(date_part('year', closing_date - 7) as integer)
#}
{% macro fiscal_year_of(closing_date) %}{{ year_of(closing_date ~ ' - 7') }}{% endmacro %}


{# The same day, some years later. add_years('day', 2)  →  cast(day + make_interval(0, 12 * (2)) as date) #}
{% macro add_years(date, years) %}{{ add_months(date, '12 * (' ~ years ~ ')') }}{% endmacro %}


{#
    The whole months from one date to a later one. A month is whole once the same day of the month is reached.
    From 15 January 2023 to 14 March 2024 it is 13, and to 15 March it is 14
#}
{% macro whole_months(first, last) -%}
    cast(
        12 * ({{ year_of(last) }} - {{ year_of(first) }})
        + extract(month from {{ last }}) - extract(month from {{ first }})
        - case when extract(day from {{ last }}) < extract(day from {{ first }}) then 1 else 0 end
        as integer
    )
{%- endmacro %}


{# The as-of date, as a subquery: (select settings.as_of from int_label_settings as settings) #}
{% macro as_of() -%}
    (select settings.as_of from {{ ref('finhealth', 'int_label_settings') }} as settings)
{%- endmacro %}

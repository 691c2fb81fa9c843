{#
    The fiscal year of a closing date. A year of 52 or 53 weeks may end in the first week of January, and belongs to the
    year before. On our own tables, the function of the same name in sql/install fills the column.

    fiscal_year_of('closing_date')  →  cast(date_part('year', closing_date - 7) as integer)
#}
{% macro fiscal_year_of(closing_date) %}{{ year_of(closing_date ~ ' - 7') }}{% endmacro %}


{# The same day, some years later. add_years('day', 2)  →  cast(day + make_interval(0, 12 * (2)) as date) #}
{% macro add_years(date, years) %}{{ add_months(date, '12 * (' ~ years ~ ')') }}{% endmacro %}

{#
    The fiscal year of a closing date. A year of 52 or 53 weeks may end in the first week of January, and belongs to the
    year before. On our own tables, the function of the same name in sql/install fills the column.

    fiscal_year_of('closing_date')  →  cast(date_part('year', closing_date - 7) as integer)
#}
{% macro fiscal_year_of(closing_date) %}{{ year_of(closing_date ~ ' - 7') }}{% endmacro %}


{#
    Today's date, the same for every connection. current_date follows each connection's own time zone, so stored rows
    would be out of date for some. log_timezone is the server's own zone, which no connection can change.
#}
{% macro today() %}cast(now() at time zone current_setting('log_timezone') as date){% endmacro %}

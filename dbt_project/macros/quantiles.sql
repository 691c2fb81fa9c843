{#
    Aggregates a column into an array of 200 quantiles, from which stability is measured. For PostgreSQL only.
    quantiles('score')  →  percentile_disc(array[0.0025, 0.0075, ...]) within group (order by cast(score as float8))
#}
{% macro quantiles(column) -%}
    percentile_disc(array(select (n - 0.5) / cast(200 as float8) from generate_series(1, 200) as n))
    within group (order by cast({{ column }} as float8))
{%- endmacro %}

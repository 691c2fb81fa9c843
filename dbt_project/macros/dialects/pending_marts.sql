{#
    A query for the first row of each group of a relation. It has the relation's columns, and may have one more.
    first_rows('filings', of_each='company_id', order_by='closing_date desc')
        →  select distinct on (company_id) * from filings order by company_id, closing_date desc
#}
{% macro first_rows(relation, of_each, order_by) -%}
    {{ adapter.dispatch('first_rows', 'finhealth')(relation, of_each, order_by) }}
{%- endmacro %}

{% macro default__first_rows(relation, of_each, order_by) -%}
    select * from (
        select *, row_number() over (partition by {{ of_each }} order by {{ order_by }}) as place_in_group
        from {{ relation }}
    ) as ranked
    where place_in_group = 1
{%- endmacro %}

{# PostgreSQL would expect a filter on row_number() to keep one row in 200, and join the result by nested loops. #}
{% macro postgres__first_rows(relation, of_each, order_by) -%}
    select distinct on ({{ of_each }}) * from {{ relation }} order by {{ of_each }}, {{ order_by }}
{%- endmacro %}


{#
    After `select`, tells the engine that some columns are unique together. It changes no row. PostgreSQL then drops a
    left join to the query when none of its columns is read.
    unique_on('company_id')  →  distinct on (company_id)
#}
{% macro unique_on(columns) %}{{ adapter.dispatch('unique_on', 'finhealth')(columns) }}{% endmacro %}

{% macro default__unique_on(columns) %}{% endmacro %}

{% macro postgres__unique_on(columns) %}distinct on ({{ columns }}){% endmacro %}


{#
    Whether a value is among the rows of a query. In PostgreSQL an IN is a join, which does not pass its keys into a
    view. An array does.
    is_among('company_id', 'select company_id from debtors')  →  company_id = any(array(select company_id from debtors))
#}
{% macro is_among(value, query) %}{{ adapter.dispatch('is_among', 'finhealth')(value, query) }}{% endmacro %}

{% macro default__is_among(value, query) %}{{ value }} in ({{ query }}){% endmacro %}

{% macro postgres__is_among(value, query) %}{{ value }} = any(array({{ query }})){% endmacro %}


{#
    A join that gives a row (key, value) for each member of a JSON object of numbers. The value can be cast to a double.
    json_rows('members', 'amounts')  →  cross join lateral jsonb_each(amounts) as members
#}
{% macro json_rows(alias, object) %}{{ adapter.dispatch('json_rows', 'finhealth')(alias, object) }}{% endmacro %}

{% macro postgres__json_rows(alias, object) %}cross join lateral jsonb_each({{ object }}) as {{ alias }}{% endmacro %}

{% macro duckdb__json_rows(alias, object) %}cross join lateral json_each({{ object }}) as {{ alias }}{% endmacro %}

{% macro spark__json_rows(alias, object) -%}
    cross join lateral explode(from_json({{ object }}, 'map<string, double>')) as {{ alias }} (key, value)
{%- endmacro %}

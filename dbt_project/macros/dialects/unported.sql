{# These macros have no default, since SQL that runs on an engine may still mean something else there. #}
{% macro not_ported(name) %}
    {{ refuse(
        'finhealth has no macro ' ~ target.type ~ '__' ~ name ~ '. It runs on PostgreSQL, DuckDB and Spark.'
        ~ ' To port it, copy its macros/dialects/duckdb.sql, write ' ~ target.type ~ ' in place of duckdb,'
        ~ ' give each macro the SQL that contracts.sql asks for, and prove it with'
        ~ ' `dbt test --select dialect_keeps_its_contracts`. See "Another engine" in docs/warehouse.md.'
    ) }}
{% endmacro %}

{% macro default__dialect() %}{{ not_ported('dialect') }}{% endmacro %}
{% macro default__type_name(kind) %}{{ not_ported('type_name') }}{% endmacro %}
{% macro default__fenced(query) %}{{ not_ported('fenced') }}{% endmacro %}
{% macro default__session_setting(name) %}{{ not_ported('session_setting') }}{% endmacro %}
{% macro default__columns_of(relation) %}{{ not_ported('columns_of') }}{% endmacro %}
{% macro default__attach_parquet(relation, folder) %}{{ not_ported('attach_parquet') }}{% endmacro %}
{% macro default__as_decimal(value) %}{{ not_ported('as_decimal') }}{% endmacro %}
{% macro default__stable_sum(value) %}{{ not_ported('stable_sum') }}{% endmacro %}
{% macro default__at_least(value, bound) %}{{ not_ported('at_least') }}{% endmacro %}
{% macro default__at_most(value, bound) %}{{ not_ported('at_most') }}{% endmacro %}
{% macro default__quotient(value, divisor) %}{{ not_ported('quotient') }}{% endmacro %}
{% macro default__filing_key(id, date) %}{{ not_ported('filing_key') }}{% endmacro %}
{% macro default__text(value) %}{{ not_ported('text') }}{% endmacro %}
{% macro default__matches(value, pattern) %}{{ not_ported('matches') }}{% endmacro %}
{% macro default__replace_matches(value, pattern, replacement) %}{{ not_ported('replace_matches') }}{% endmacro %}
{% macro default__distinct_texts(value) %}{{ not_ported('distinct_texts') }}{% endmacro %}
{% macro default__today() %}{{ not_ported('today') }}{% endmacro %}
{% macro default__right_now() %}{{ not_ported('right_now') }}{% endmacro %}
{% macro default__year_of(date) %}{{ not_ported('year_of') }}{% endmacro %}
{% macro default__days_between(first, last) %}{{ not_ported('days_between') }}{% endmacro %}
{% macro default__add_months(date, months) %}{{ not_ported('add_months') }}{% endmacro %}
{% macro default__integers(first, last) %}{{ not_ported('integers') }}{% endmacro %}
{% macro default__unpivot_rows(alias, columns, rows) %}{{ not_ported('unpivot_rows') }}{% endmacro %}
{% macro default__rows_of(names, values) %}{{ not_ported('rows_of') }}{% endmacro %}
{% macro default__array_of(elements) %}{{ not_ported('array_of') }}{% endmacro %}
{% macro default__comma_list(value) %}{{ not_ported('comma_list') }}{% endmacro %}
{% macro default__element_of(array, place) %}{{ not_ported('element_of') }}{% endmacro %}
{% macro default__is_element(value, array) %}{{ not_ported('is_element') }}{% endmacro %}
{% macro default__have_overlap(first, second) %}{{ not_ported('have_overlap') }}{% endmacro %}
{% macro default__sorted_array(value) %}{{ not_ported('sorted_array') }}{% endmacro %}
{% macro default__count_up_to(value, array) %}{{ not_ported('count_up_to') }}{% endmacro %}
{% macro default__percentiles(value, shares) %}{{ not_ported('percentiles') }}{% endmacro %}
{% macro default__discrete_percentile(value, share, descending, where) -%}
    {{ not_ported('discrete_percentile') }}
{%- endmacro %}
{% macro default__quantiles(value) %}{{ not_ported('quantiles') }}{% endmacro %}
{% macro default__json_object(members) %}{{ not_ported('json_object') }}{% endmacro %}
{% macro default__json_of_pairs(key, value) %}{{ not_ported('json_of_pairs') }}{% endmacro %}
{% macro default__json_member(object, path) %}{{ not_ported('json_member') }}{% endmacro %}
{% macro default__json_text(object, path) %}{{ not_ported('json_text') }}{% endmacro %}
{% macro default__json_text_by(object, key) %}{{ not_ported('json_text_by') }}{% endmacro %}
{% macro default__json_words(object, path) %}{{ not_ported('json_words') }}{% endmacro %}
{% macro default__json_double(object, path) %}{{ not_ported('json_double') }}{% endmacro %}
{% macro default__json_sum(object, pattern) %}{{ not_ported('json_sum') }}{% endmacro %}
{% macro default__json_rows(alias, object) %}{{ not_ported('json_rows') }}{% endmacro %}
{% macro default__json_elements(alias, array) %}{{ not_ported('json_elements') }}{% endmacro %}

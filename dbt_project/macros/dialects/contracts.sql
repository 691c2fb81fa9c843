{#
    What differs between engines. Each header says what a macro must do, and tests/dialect_keeps_its_contracts.sql
    checks it. A dialect is one file beside this one, with the macro ADAPTER__NAME for each NAME here.
#}


{# ---- The engine ---- #}

{# The name of the dialect. An adapter that derives from another has that one's, so Databricks gives spark. #}
{% macro dialect() %}{{ return(adapter.dispatch('dialect', 'finhealth')()) }}{% endmacro %}

{# The name of a type: text, integer, bigint, boolean, date, double (8 bytes), json or timestamp. #}
{% macro type_name(kind) %}{{ adapter.dispatch('type_name', 'finhealth')(kind) }}{% endmacro %}

{# A query that starts with SELECT, as a subquery whose columns are computed once for each row. See computed_once. #}
{% macro fenced(query) %}{{ adapter.dispatch('fenced', 'finhealth')(query) }}{% endmacro %}

{# The text that this connection has set for a setting, else NULL. Always NULL where an engine has no such thing. #}
{% macro session_setting(name) %}{{ adapter.dispatch('session_setting', 'finhealth')(name) }}{% endmacro %}

{# The names of a relation's columns, as a Jinja list. It is empty if the relation does not exist. #}
{% macro columns_of(relation) %}{{ return(adapter.dispatch('columns_of', 'finhealth')(relation)) }}{% endmacro %}

{# Makes a relation that reads a folder of Parquet files. Only finhealth_parquet needs it. #}
{% macro attach_parquet(relation, folder) -%}
    {{ adapter.dispatch('attach_parquet', 'finhealth')(relation, folder) }}
{%- endmacro %}


{# ---- Numbers ---- #}

{# An amount of up to 1e15 as an exact decimal, as it was written: 0.1 and not 0.1000000000000000055. #}
{% macro as_decimal(value) %}{{ adapter.dispatch('as_decimal', 'finhealth')(value) }}{% endmacro %}

{# Aggregates into a double that is the same in any order of the rows. A value may reach 1e24. #}
{% macro stable_sum(value) %}{{ adapter.dispatch('stable_sum', 'finhealth')(value) }}{% endmacro %}

{# The larger of two numbers, as a double. Unlike greatest, it is NULL if either is. #}
{% macro at_least(value, bound) %}{{ adapter.dispatch('at_least', 'finhealth')(value, bound) }}{% endmacro %}

{# The smaller of two numbers, likewise. #}
{% macro at_most(value, bound) %}{{ adapter.dispatch('at_most', 'finhealth')(value, bound) }}{% endmacro %}

{#
    One integer divided by another, rounded towards zero.
    quotient(15, 10) is 1
#}
{% macro quotient(value, divisor) %}{{ adapter.dispatch('quotient', 'finhealth')(value, divisor) }}{% endmacro %}

{# A bigint for a filing that has no key, from its company and its closing date. #}
{% macro filing_key(id, date) %}{{ adapter.dispatch('filing_key', 'finhealth')(id, date) }}{% endmacro %}


{# ---- Text ---- #}

{#
    A string literal for any text.
    text("it's")  →  'it''s'
#}
{% macro text(value) %}{{ adapter.dispatch('text', 'finhealth')(value | string) }}{% endmacro %}

{# Whether a regular expression is found anywhere in a text. The pattern has no quote or backslash. #}
{% macro matches(value, pattern) %}{{ adapter.dispatch('matches', 'finhealth')(value, pattern) }}{% endmacro %}

{# A text with every match replaced by a plain text. In the pattern, [:alnum:] is a letter or digit of any alphabet. #}
{% macro replace_matches(value, pattern, replacement) -%}
    {{ adapter.dispatch('replace_matches', 'finhealth')(value, pattern, replacement) }}
{%- endmacro %}

{#
    Aggregates the different texts, in order and with commas between them. NULL if there are none.
    Over b, a, NULL and b, it is 'a,b'
#}
{% macro distinct_texts(value) %}{{ adapter.dispatch('distinct_texts', 'finhealth')(value) }}{% endmacro %}


{# ---- Dates ---- #}

{# Today's date. #}
{% macro today() %}{{ adapter.dispatch('today', 'finhealth')() }}{% endmacro %}

{# This moment, as a timestamp. #}
{% macro right_now() %}{{ adapter.dispatch('right_now', 'finhealth')() }}{% endmacro %}

{# The year of a date, as an integer. #}
{% macro year_of(date) %}{{ adapter.dispatch('year_of', 'finhealth')(date) }}{% endmacro %}

{# The days from one date to a later one, as an integer. #}
{% macro days_between(first, last) %}{{ adapter.dispatch('days_between', 'finhealth')(first, last) }}{% endmacro %}

{#
    The date some months later, or that month's last day if it is too short.
    One month after 31 January 2023 is 28 February, and one after 28 February is 28 March
#}
{% macro add_months(date, months) %}{{ adapter.dispatch('add_months', 'finhealth')(date, months) }}{% endmacro %}


{# ---- Rows ---- #}

{# A query with one column, n, and a row for each integer from the first to the last. #}
{% macro integers(first, last) %}{{ adapter.dispatch('integers', 'finhealth')(first, last) }}{% endmacro %}

{#
    A join that gives one row for each list of expressions. They may read the tables to its left, and joins may follow.
    unpivot_rows('sides', ['side', 'amount'], [["'in'", 'income'], ["'out'", 'costs']])
        →  cross join lateral (values ('in', income), ('out', costs)) as sides (side, amount)
#}
{% macro unpivot_rows(alias, columns, rows) -%}
    {{ adapter.dispatch('unpivot_rows', 'finhealth')(alias, columns, rows) }}
{%- endmacro %}

{# The last join of a query. It gives a row parts (term, contribution) for each place in two arrays. #}
{% macro rows_of(names, values) %}{{ adapter.dispatch('rows_of', 'finhealth')(names, values) }}{% endmacro %}


{# ---- Arrays and percentiles ---- #}

{# An array, from a list of expressions. #}
{% macro array_of(elements) %}{{ adapter.dispatch('array_of', 'finhealth')(elements) }}{% endmacro %}

{# The array of the texts between a text's commas. NULL if the text is. #}
{% macro comma_list(value) %}{{ adapter.dispatch('comma_list', 'finhealth')(value) }}{% endmacro %}

{# The element at a place, counting from 1. NULL beyond the end. #}
{% macro element_of(array, place) %}{{ adapter.dispatch('element_of', 'finhealth')(array, place) }}{% endmacro %}

{# Whether a value is in an array. NULL if either is. It may be NULL in place of false if the array holds a NULL. #}
{% macro is_element(value, array) %}{{ adapter.dispatch('is_element', 'finhealth')(value, array) }}{% endmacro %}

{# Whether two arrays have an element in common. #}
{% macro have_overlap(first, second) %}{{ adapter.dispatch('have_overlap', 'finhealth')(first, second) }}{% endmacro %}

{# Aggregates the values that are not NULL into an ascending array. NULL if there are none. #}
{% macro sorted_array(value) %}{{ adapter.dispatch('sorted_array', 'finhealth')(value) }}{% endmacro %}

{# How many elements of an ascending array are at most the value, as an integer. NULL if either is. #}
{% macro count_up_to(value, array) %}{{ adapter.dispatch('count_up_to', 'finhealth')(value, array) }}{% endmacro %}

{# Aggregates into an array of percentiles, by linear interpolation. It skips NULL. #}
{% macro percentiles(value, shares) %}{{ adapter.dispatch('percentiles', 'finhealth')(value, shares) }}{% endmacro %}

{#
    Aggregates into the first value, in ascending or descending order, at which a share of the rows is reached.
    It skips NULL, and the rows that fail the condition `where`.
    Over 1, 2, 3 and 4, discrete_percentile('x', 0.5) is 2, and discrete_percentile('x', 0.5, descending=true) is 3
#}
{% macro discrete_percentile(value, share, descending=false, where=none) -%}
    {{ adapter.dispatch('discrete_percentile', 'finhealth')(value, share, descending, where) }}
{%- endmacro %}

{#
    Aggregates into an array of 200 doubles, the discrete percentiles at 0.0025, 0.0075, ... NULL if no value is known.
#}
{% macro quantiles(value) %}{{ adapter.dispatch('quantiles', 'finhealth')(value) }}{% endmacro %}


{# ---- JSON. A path is a key, or a list of keys and of places that count from 0, such as ['sample', 'years', 0] ---- #}

{# A JSON object, from a list of `'key', value`. #}
{% macro json_object(members) %}{{ adapter.dispatch('json_object', 'finhealth')(members) }}{% endmacro %}

{# Aggregates keys and JSON values into one JSON object. #}
{% macro json_of_pairs(key, value) %}{{ adapter.dispatch('json_of_pairs', 'finhealth')(key, value) }}{% endmacro %}

{# The object or array at a path, as JSON. NULL if it is absent. #}
{% macro json_member(object, path) %}{{ adapter.dispatch('json_member', 'finhealth')(object, path) }}{% endmacro %}

{# What is at a path, as text with no quotes around it. NULL if it is absent or null. #}
{% macro json_text(object, path) %}{{ adapter.dispatch('json_text', 'finhealth')(object, path) }}{% endmacro %}

{# The same for a key that is an SQL expression. The key has only letters, digits and _. #}
{% macro json_text_by(object, key) %}{{ adapter.dispatch('json_text_by', 'finhealth')(object, key) }}{% endmacro %}

{# The texts of the array at a path, with commas between them. NULL if it is empty, absent or no array. #}
{% macro json_words(object, path) %}{{ adapter.dispatch('json_words', 'finhealth')(object, path) }}{% endmacro %}

{# The number at a path. NULL if it is absent or no number, as the text "1" is. #}
{% macro json_double(object, path) %}{{ adapter.dispatch('json_double', 'finhealth')(object, path) }}{% endmacro %}

{# The sum of the numbers in a JSON object whose keys match a pattern, or NULL if none does. #}
{% macro json_sum(object, pattern) %}{{ adapter.dispatch('json_sum', 'finhealth')(object, pattern) }}{% endmacro %}

{#
    A join that gives a row (key, value) for each member of a JSON object of numbers. The value can be cast to a double.
    json_rows('members', 'amounts')  →  cross join lateral jsonb_each(amounts) as members
#}
{% macro json_rows(alias, object) %}{{ adapter.dispatch('json_rows', 'finhealth')(alias, object) }}{% endmacro %}

{#
    A join that gives a row for each object in a JSON array. json_text reads its column `value`.
    json_elements('item', 'items')  →  cross join lateral unnest(...) as item (value)
#}
{% macro json_elements(alias, array) %}{{ adapter.dispatch('json_elements', 'finhealth')(alias, array) }}{% endmacro %}


{# ---- Standard SQL, which a dialect replaces only to be faster ---- #}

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

{#
    After `select`, tells the engine that some columns are unique together. It changes no row. PostgreSQL then drops a
    left join to the query when none of its columns is read.
    unique_on('company_id')  →  distinct on (company_id)
#}
{% macro unique_on(columns) %}{{ adapter.dispatch('unique_on', 'finhealth')(columns) }}{% endmacro %}

{% macro default__unique_on(columns) %}{% endmacro %}

{#
    Whether a value is among the rows of a query. In PostgreSQL an IN is a join, which does not pass its keys into a
    view. An array does.
    is_among('company_id', 'select company_id from debtors')  →  company_id = any(array(select company_id from debtors))
#}
{% macro is_among(value, query) %}{{ adapter.dispatch('is_among', 'finhealth')(value, query) }}{% endmacro %}

{% macro default__is_among(value, query) %}{{ value }} in ({{ query }}){% endmacro %}

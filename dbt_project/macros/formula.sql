{#
    A query that adds some rows of custom_features() to a relation of features.
    PostgreSQL drops the join when no formula in the query reads an item.

    with_formulas('ratios', [('twice', '2 * cash', '2 cash *')])  →  select 2 * features.cash as custom_twice, ...
#}
{% macro with_formulas(relation, formulas) %}
    {%- set known = feature_catalogue().values() | rejectattr('origin', 'eq', 'custom') -%}
    {%- set columns = known | map(attribute='column') | list + formula_amounts() | list %}
    select
        {%- for name, _, postfix in formulas %}
        {{ formula_sql(postfix, columns) }} as custom_{{ name }},
        {%- endfor %}
        features.*
    from {{ relation }} as features
    left join {{ ref('finhealth', 'stg_statements') }} as statements on {{ same_filing('features') }}
{% endmacro %}


{#
    Compiles a user's formula, which is stored in postfix order. `columns` are the names that it may read.
    Only numbers, the functions below and known columns reach the SQL. A formula with anything else is NULL.
    No row can make it raise an error: what is undefined is NULL, and products are kept far from overflow.

    formula_sql('cash 1 +', ['cash'])  →  (cast(features.cash as double precision) + cast(1 as double precision))
#}
{% macro formula_sql(postfix, columns) %}
    {%- set stack = [] -%}
    {%- for word in postfix.split() -%}
        {%- if word in ('+', '-', '*', '/', 'min', 'max') and stack | length > 1 -%}
            {%- set right, left = stack.pop(), stack.pop() -%}
            {%- do stack.append(binary_operation(word, left, right)) -%}
        {%- elif word in ('abs', 'positive', 'ln', 'log10', 'sqrt') and stack -%}
            {%- do stack.append(unary_operation(word, stack.pop())) -%}
        {%- elif modules.re.fullmatch('[0-9]{1,16}([.][0-9]{1,20})?(e[-+]?[0-2]?[0-9])?', word) -%}
            {%- do stack.append('cast(' ~ word ~ ' as ' ~ double() ~ ')') -%}
        {%- elif word.startswith('item_') and word[5:] in statement_items() -%}
            {%- do stack.append('case when features.has_amounts then ' ~ item_value(word[5:]) ~ ' end') -%}
        {%- elif word in columns -%}
            {%- do stack.append('cast(features.' ~ word ~ ' as ' ~ double() ~ ')') -%}
        {%- else -%}
            {{ return(null_of('double')) }}
        {%- endif -%}
    {%- endfor -%}
    {{ return(stack[0] if stack | length == 1 else null_of('double')) }}
{% endmacro %}


{#
    binary_operation('*', 'a', 'b')  →  a * b + 1e-80 - 1e-80, clipped to ±1e90
    Adding and removing 1e-80 leaves a real value as it is, and turns a far smaller one into 0.
#}
{% macro binary_operation(word, left, right) -%}
    {%- if word in ('+', '-') -%}
        ({{ left }} {{ word }} {{ right }})
    {%- elif word in ('min', 'max') -%}
        {{ at_most(left, right) if word == 'min' else at_least(left, right) }}
    {%- else -%}
        {%- set result = left ~ ' * ' ~ right if word == '*' else ratio(left, right) -%}
        {{ clip(result ~ ' + 1e-80 - 1e-80', '-1e90', '1e90') }}
    {%- endif -%}
{%- endmacro %}


{# unary_operation('ln', 'x')  →  ln(nullif(float8larger(x, 0), 0)) #}
{% macro unary_operation(word, value) -%}
    {%- if word == 'abs' -%}
        abs({{ value }})
    {%- elif word == 'sqrt' -%}
        sqrt(nullif({{ at_least(value, '-1e-300') }}, -1e-300))
    {%- else -%}
        {{ word if word != 'positive' }}(nullif({{ at_least(value, 0) }}, 0))
    {%- endif -%}
{%- endmacro %}


{# The amounts that a formula may use besides the items, with their descriptions: {'cash': '50/53 + 54/58.', ...} #}
{% macro formula_amounts() %}
    {{ return(described('int_custom_features').config.meta.get('amounts', {})) }}
{% endmacro %}

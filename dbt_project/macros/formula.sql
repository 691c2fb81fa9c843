{#
    Compiles a user's formula, which is stored in postfix order: "365 item_receivables * item_revenue /".
    Only numbers, the functions below and known columns reach the SQL. A formula with anything else is NULL.
    No row can make it raise an error: what is undefined is NULL, and products are kept far from overflow.
#}
{% macro formula_sql(postfix, columns) %}
    {%- set items = statement_items() -%}
    {%- set unknown = 'cast(null as ' ~ double() ~ ')' -%}
    {%- set stack = [] -%}
    {%- for word in postfix.split() -%}
        {%- if word in ('+', '-', '*', '/', 'min', 'max') and stack | length > 1 -%}
            {%- set right, left = stack.pop(), stack.pop() -%}
            {%- do stack.append(binary_operation(word, left, right)) -%}
        {%- elif word in ('abs', 'positive', 'ln', 'log10', 'sqrt') and stack -%}
            {%- do stack.append(unary_operation(word, stack.pop())) -%}
        {%- elif modules.re.fullmatch('[0-9]{1,16}([.][0-9]{1,20})?(e[-+]?[0-2]?[0-9])?', word) -%}
            {%- do stack.append('cast(' ~ word ~ ' as ' ~ double() ~ ')') -%}
        {%- elif word.startswith('item_') and word[5:] in items -%}
            {%- do stack.append('case when features.has_amounts then ' ~ item_value(word[5:]) ~ ' end') -%}
        {%- elif word in columns -%}
            {%- do stack.append('cast(features.' ~ word ~ ' as ' ~ double() ~ ')') -%}
        {%- else -%}
            {{ return(unknown) }}
        {%- endif -%}
    {%- endfor -%}
    {{ return(stack[0] if stack | length == 1 else unknown) }}
{% endmacro %}


{% macro binary_operation(word, left, right) -%}
    {%- if word in ('+', '-') -%}
        ({{ left }} {{ word }} {{ right }})
    {%- elif word in ('min', 'max') -%}
        {{ (at_most if word == 'min' else at_least)(left, right) }}
    {%- else -%}
        {#- Adding and removing 1e-80 leaves a real value as it is, and turns a far smaller one into 0. -#}
        {%- set result = left ~ ' * ' ~ right if word == '*' else ratio(left, right) -%}
        {{ clip(result ~ ' + 1e-80 - 1e-80', '-1e90', '1e90') }}
    {%- endif -%}
{%- endmacro %}


{% macro unary_operation(word, value) -%}
    {%- set positive = 'nullif(' ~ at_least(value, 0) ~ ', 0)' -%}
    {%- if word == 'abs' -%}
        abs({{ value }})
    {%- elif word == 'positive' -%}
        {{ positive }}
    {%- elif word == 'sqrt' -%}
        sqrt(nullif({{ at_least(value, '-1e-300') }}, -1e-300))
    {%- else -%}
        {{ word }}({{ positive }})
    {%- endif -%}
{%- endmacro %}


{# The amounts of int_amounts that a formula may use. They hide the items of the same name. #}
{% macro formula_amounts() %}
    {{ return({
        'total_assets': '10/49, else 20/58.',
        'equity': '10/15, else the total less the liabilities.',
        'total_liabilities': 'As given, else 16 + 17/49, else the total less equity.',
        'retained_earnings': 'As given, else 13 + 14.',
        'cash': '50/53 + 54/58.',
        'debt': '16 + 17 + 42/48.',
        'financial_debt': '170/4 + 42 + 43.',
        'bank_debt': 'Debts to credit institutions.',
        'overdue_debt': '9072 + 9076.',
        'operating_result': 'The recurring operating result: 9901 - 76A + 66A.',
        'interest': '650, or 65 in the small formats.',
        'value_added': 'Gross value added.',
        'cash_flow': 'The result for the year before non-cash charges.',
        'ebit': 'As given, else from the rubrics.',
        'ebitda': 'As given, else from the rubrics.',
        'group_loans': 'Loans from the group and from shareholders.',
        'market_value_of_equity': 'Market value of the shares.',
    }) }}
{% endmacro %}

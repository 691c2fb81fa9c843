{#
    A user's table as a subquery with our columns and types. A column is the expression that finhealth_TABLE_columns
    gives for it, else their column of that name, else NULL. A table that is not given has no rows.
#}
{% macro in_our_shape(name) %}
    {%- set place, declared = locate(name), declared_columns(name) -%}
    {%- set given = given_columns(name, place) if place and execute else {} -%}
    {%- set is_borrowed = place and place[1] != name -%}
    {%- set values, own, blank_is_nil = [], [], is_on('blank_is_nil') -%}
    {%- for column, facts in declared.items() -%}
        {%- set value = typed(given.get(column, 'null'), facts.type) -%}
        {%- set value = in_our_spelling(value, column) if column in given else value -%}
        {%- if column in given and (facts.type in ('amount', 'json') or column in ('failed', 'auditor_remark')) -%}
            {%- do own.append('(' ~ given[column] ~ ') is not null') -%}
        {%- endif -%}
        {%- if column in given and blank_is_nil and column in statement_items()['main'] -%}
            {%- set value = 'case when (' ~ given[column] ~ ') is null then 0 else ' ~ value ~ ' end' -%}
        {%- elif column in input_defaults() -%}
            {%- set value = 'coalesce(' ~ value ~ ', ' ~ input_defaults()[column] ~ ')' -%}
        {%- endif -%}
        {%- do values.append(value ~ ' as ' ~ column) -%}
    {%- endfor -%}
    {%- set query = 'select ' ~ values | join(', ') -%}
    {%- set is_current = 'coalesce(' ~ typed(given.get('is_current', 'true'), 'boolean') ~ ', true)' -%}

    {%- if not place or is_borrowed and name != 'companies' and not own -%}
        {{ return('(' ~ query ~ (' from ' ~ place[0] if place else '') ~ ' where false)') }}
    {%- elif not is_borrowed -%}
        {{ return('(' ~ query ~ ' from ' ~ place[0] ~ ')') }}
    {%- elif name != 'companies' -%}
        {{ return('(' ~ query ~ ' from ' ~ place[0] ~ ' where ' ~ is_current ~ ' and (' ~ own | join(' or ') ~ '))') }}
    {%- endif -%}
    {#- With no table of companies, each is as its latest filing describes it. -#}
    {%- set recency = 'row_number() over (partition by ' ~ typed(given.get('company_id', 'null'), 'text')
        ~ ' order by ' ~ typed(given.get('closing_date', 'null'), 'date') ~ ' desc)' -%}
    {{ return(
        '(select ' ~ declared | join(', ') ~ ' from (' ~ query ~ ', ' ~ recency ~ ' as recency from ' ~ place[0]
        ~ ' where ' ~ is_current ~ ') as described where recency = 1)'
    ) }}
{% endmacro %}


{# The expression for each of our columns that a table has or implies. #}
{% macro given_columns(name, place) %}
    {%- set relation, variable = place[0], 'finhealth_' ~ place[1] ~ '_columns' -%}
    {%- set present, known, given = their_columns(relation, place[1]), {}, {} -%}
    {%- for input in [place[1]] + (['statements', 'filing_extras', 'companies'] if place[1] == 'filings' else []) -%}
        {%- do known.update(declared_columns(input)) -%}
    {%- endfor -%}
    {%- for column in present if column | lower in known or 'extras' in known and is_extra(column | lower) -%}
        {%- do given.update({column | lower: adapter.quote(column)}) -%}
    {%- endfor -%}
    {%- for column, expression in var(variable, {}).items() -%}
        {%- if column not in known and not ('extras' in known and is_extra(column)) -%}
            {{ exceptions.raise_compiler_error(variable ~ ' maps ' ~ column ~ ', which is not a column of ours. Choose from ' ~ known | join(', ')) }}
        {%- endif -%}
        {%- do given.update({column: 'null' if expression is none else expression | string}) -%}
    {%- endfor -%}

    {%- set extras = given | reject('in', known) | list -%}
    {%- if name == 'companies' and place[1] == 'filings' -%}
        {%- do given.update({'extras': 'null'}) -%}
    {%- elif extras and ('extras' not in given or mapped_extras(place[1])) -%}
        {%- set members = [] -%}
        {%- for extra in extras %}{% do members.append("'" ~ extra[6:] ~ "', " ~ given[extra]) %}{% endfor -%}
        {%- do given.update({'extras': json_object(members)}) -%}
    {%- endif -%}
    {%- if 'closing_date' in given -%}
        {%- do given.setdefault('fiscal_year', year_of(typed(given.closing_date, 'date'))) -%}
    {%- elif 'fiscal_year' in given -%}
        {%- do given.update({'closing_date': 'make_date(' ~ typed(given.fiscal_year, 'integer') ~ ', 12, 31)'}) -%}
    {%- endif -%}
    {%- do given.setdefault('filing_year', given.fiscal_year) if 'fiscal_year' in given -%}
    {%- if 'company_id' in given and 'closing_date' in given -%}
        {%- do given.setdefault('filing_id', filing_key(typed(given.company_id, 'text'), typed(given.closing_date, 'date'))) -%}
    {%- endif -%}
    {%- for column, facts in declared_columns(name).items() if present and facts.is_required and column not in given -%}
        {{ exceptions.raise_compiler_error(relation ~ ' has no column ' ~ column ~ '. Name yours in the variable ' ~ variable ~ '.') }}
    {%- endfor -%}
    {{ return(given) }}
{% endmacro %}


{# The columns of what a variable names: a table, or a subquery with an alias. #}
{% macro their_columns(relation, name) %}
    {%- set given = relation | string | trim -%}
    {%- if given.startswith('__dbt__cte__') -%}
        {{ exceptions.raise_compiler_error(
            'finhealth_' ~ name ~ ' names the ephemeral model ' ~ given[12:] ~ ', whose columns dbt cannot tell us.'
            ~ " Give that model config(materialized='view')."
        ) }}
    {%- endif -%}
    {{ return(run_query('select * from ' ~ given ~ ' limit 0').column_names if given.startswith('(') else columns_of(given)) }}
{% endmacro %}


{# A code or a word, whatever its case and padding. A blank one is not given. #}
{% macro in_our_spelling(value, column) %}
    {%- if column == 'currency' -%}
        {{ return('upper(nullif(trim(' ~ value ~ "), ''))") }}
    {%- elif column in ('legal_form', 'legal_situation', 'format', 'form_code', 'event') -%}
        {{ return('replace(lower(nullif(trim(' ~ value ~ "), '')), ' ', '_')") }}
    {%- elif column == 'nace' -%}
        {{ return('replace(nullif(trim(' ~ value ~ "), ''), '.', '')") }}
    {%- endif -%}
    {{ return(value) }}
{% endmacro %}


{% macro is_extra(column) %}
    {{ return(modules.re.fullmatch('extra_[a-z0-9_]{1,50}', column)) }}
{% endmacro %}


{# The names that a table's variable maps as extra_NAME. #}
{% macro mapped_extras(name) %}
    {%- set names = [] -%}
    {%- for column in var('finhealth_' ~ name ~ '_columns', {}) if column.startswith('extra_') %}{% do names.append(column[6:]) %}{% endfor -%}
    {{ return(names) }}
{% endmacro %}


{# No constraint guards a user's amounts. One that could overflow a ratio, such as NaN, is unknown, and a speck is 0. #}
{% macro typed(expression, kind) %}
    {%- set value = 'cast(' ~ expression ~ ' as ' ~ type_name('double' if kind == 'amount' else kind) ~ ')' -%}
    {%- if kind == 'amount' and expression != 'null' -%}
        {{ return('case when abs(' ~ value ~ ') < 1e-9 then 0 when abs(' ~ value ~ ') <= 1e15 then ' ~ value ~ ' end') }}
    {%- endif -%}
    {{ return(value) }}
{% endmacro %}

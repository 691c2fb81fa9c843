{#
    A user's table as a subquery with our columns and types. A column is the expression that finhealth_TABLE_columns
    gives for it, else their column of that name, else NULL. A table that is not given has no rows.
    Amounts, extras and companies may be borrowed from the table of filings.

    With finhealth_output_gaps: raw.gaps and finhealth_output_gaps_columns: {output_gap: gap},
    in_our_shape('output_gaps')  →  (select cast("year" as integer) as year, cast(gap as ...) ... from raw.gaps)
#}
{% macro in_our_shape(name) %}
    {%- set place, declared = locate(name), declared_columns(name) -%}
    {%- set given = given_columns(name, place) if place and execute else {} -%}
    {%- set columns, has_own, defaults = [], [], input_defaults(name) -%}
    {%- for column, facts in declared.items() -%}
        {%- do columns.append(column_value(column, facts.type, given.get(column), defaults) ~ ' as ' ~ column) -%}
        {%- if column in given and (facts.type in ('amount', 'json') or column in ('failed', 'auditor_remark')) -%}
            {%- do has_own.append('(' ~ given[column] ~ ') is not null') -%}
        {%- endif -%}
    {%- endfor -%}
    {%- set select = 'select ' ~ columns | join(', ') -%}
    {%- set is_current = column_value('is_current', 'boolean', given.get('is_current'), defaults) -%}

    {%- if not place -%}
        ({{ select }} where false)
    {%- elif place[1] == name == 'companies' and var.has_var('finhealth_filings') and 'country' not in given -%}
        {{ with_country_of_filings('(' ~ select ~ ' from ' ~ place[0] ~ ')') }}
    {%- elif place[1] == name -%}
        ({{ select }} from {{ place[0] }})
    {%- elif name != 'companies' -%}
        ({{ select }} from {{ place[0] }} where {{ is_current }} and ({{ has_own | join(' or ') or 'false' }}))
    {%- else -%}
        {#- With no table of companies, each is as its latest filing describes it. -#}
        (select {{ declared | join(', ') }} from (
            {{ select }}, row_number() over (
                partition by {{ typed(given.get('company_id', 'null'), 'text') }}
                order by {{ typed(given.get('closing_date', 'null'), 'date') }} desc
            ) as recency
            from {{ place[0] }} where {{ is_current }}
        ) as described where recency = 1)
    {%- endif -%}
{% endmacro %}


{#
    A subquery of companies that has no country, with the one that the user's table of filings gives, if it has any.
    A company that only the filings name gets a row too, or it would count as Belgian.

    with_country_of_filings('(select ...)')  →  (select own.company_id, ..., filed.country from (select ...) as own ...)
#}
{% macro with_country_of_filings(companies) %}
    {%- set place = locate('filings') -%}
    {%- set given = given_columns('filings', place) if execute else {} -%}
    {%- if given.get('country', 'null') == 'null' %}{{ return(companies) }}{% endif -%}
    {%- set details = declared_columns('companies') | reject('in', ['company_id', 'country']) | join(', ') -%}
    {%- set filed %}(
        select {{ typed(given.get('company_id', 'null'), 'text') }} as company_id,
            max({{ column_value('country', 'text', given.country) }}) as country
        from {{ place[0] }} group by 1
    ){% endset -%}
    (select company_id, {{ details }}, filed.country
    from {{ companies }} as own left join {{ filed }} as filed using (company_id)
    union all
    select company_id, {{ details }}, filed.country
    from {{ filed }} as filed left join {{ companies }} as own using (company_id)
    where own.company_id is null and filed.country is not null)
{%- endmacro %}


{#
    One of our columns, from the user's expression for it, which may be none.
    column_value('currency', 'text', 'munt', {'currency': "'EUR'"})
        →  coalesce(upper(... cast(munt as text) ...), 'EUR')
#}
{% macro column_value(column, kind, expression, defaults={}) %}
    {%- set value = null_of('double' if kind == 'amount' else kind) if expression is none
        else in_our_spelling(typed(expression, kind), column) -%}
    {%- if expression and declared_items().get(column, {}).blank == 'zero' and is_on('blank_is_nil') -%}
        case when ({{ expression }}) is null then 0 else {{ value }} end
    {%- elif column in defaults -%}
        coalesce({{ value }}, {{ defaults[column] }})
    {%- else -%}
        {{ value }}
    {%- endif -%}
{% endmacro %}


{#
    The expression for each of our columns that a user's table has or implies. `place` comes from `locate`.
    For a table with the columns company_id and fiscal_year:
        {'company_id': '"company_id"', 'fiscal_year': '"fiscal_year"', 'closing_date': 'make_date(...)', ...}
#}
{% macro given_columns(name, place) %}
    {%- set relation, variable = place[0], 'finhealth_' ~ place[1] ~ '_columns' -%}
    {%- set present, known, given = their_columns(relation, place[1]), {}, {} -%}
    {%- for part in [place[1]] + (['statements', 'filing_extras', 'companies'] if place[1] == 'filings' else []) -%}
        {%- do known.update(declared_columns(part)) -%}
    {%- endfor -%}
    {%- for column in present if column | lower in known or 'extras' in known and is_extra(column | lower) -%}
        {%- do given.update({column | lower: adapter.quote(column)}) -%}
    {%- endfor -%}
    {%- for column, expression in var(variable, {}).items() -%}
        {%- if column not in known and not ('extras' in known and is_extra(column)) -%}
            {{ refuse(
                variable ~ ' maps ' ~ column ~ ', which is not a column of ours. Choose from ' ~ known | join(', ')
            ) }}
        {%- endif -%}
        {%- do given.update({column: 'null' if expression is none else expression | string}) -%}
    {%- endfor -%}

    {%- set extras = given | reject('in', known) | list -%}
    {%- if name == 'companies' and place[1] == 'filings' -%}
        {%- do given.update(extras='null') -%}
    {%- elif extras and ('extras' not in given or mapped_extras(place[1])) -%}
        {%- set members = [] -%}
        {%- for extra in extras %}{% do members.append("'" ~ extra[6:] ~ "', " ~ given[extra]) %}{% endfor -%}
        {%- do given.update(extras=json_object(members)) -%}
    {%- endif -%}
    {%- do add_implied_columns(given) -%}
    {%- for column, facts in declared_columns(name).items() if present and facts.is_required and column not in given -%}
        {{ refuse(relation ~ ' has no column ' ~ column ~ '. Name yours in the variable ' ~ variable ~ '.') }}
    {%- endfor -%}
    {{ return(given) }}
{% endmacro %}


{# Adds to `given` the year of a closing date, the closing date of a year, and a key for the filing. #}
{% macro add_implied_columns(given) %}
    {%- if 'closing_date' in given -%}
        {%- do given.setdefault('fiscal_year', fiscal_year_of(typed(given.closing_date, 'date'))) -%}
    {%- elif 'fiscal_year' in given -%}
        {%- do given.update(closing_date='make_date(' ~ typed(given.fiscal_year, 'integer') ~ ', 12, 31)') -%}
    {%- endif -%}
    {%- do given.setdefault('filing_year', given.fiscal_year) if 'fiscal_year' in given -%}
    {%- if 'company_id' in given and 'closing_date' in given -%}
        {%- set key = filing_key(typed(given.company_id, 'text'), typed(given.closing_date, 'date')) -%}
        {%- do given.setdefault('filing_id', key) -%}
    {%- endif -%}
{% endmacro %}


{# The names of the columns of what the variable finhealth_NAME gives: a table, or a subquery with an alias. #}
{% macro their_columns(relation, name) %}
    {%- set given = relation | string | trim -%}
    {%- if given.startswith('__dbt__cte__') -%}
        {{ refuse(
            'finhealth_' ~ name ~ ' names the ephemeral model ' ~ given[12:] ~ ', whose columns dbt cannot tell us.'
            ~ " Give that model config(materialized='view')."
        ) }}
    {%- elif given.startswith('(') -%}
        {{ return(run_query('select * from ' ~ given ~ ' limit 0').column_names) }}
    {%- endif -%}
    {{ return(columns_of(given)) }}
{% endmacro %}


{#
    A code or a word, whatever its case and padding. A blank one is not given.
    in_our_spelling('x', 'nace')  →  replace(nullif(trim(x), ''), '.', '')
#}
{% macro in_our_spelling(value, column) -%}
    {%- set given = "nullif(trim(" ~ value ~ "), '')" -%}
    {%- if column == 'currency' -%}
        {{ upper_case(given) }}
    {%- elif column == 'country' -%}
        {#- Any other word for Belgium would put its companies abroad. -#}
        case
            when {{ matches(upper_case(given), '^(B|BEL|BELGI.{1,3}|0?56)$') }} then 'BE'
            else {{ upper_case(given) }}
        end
    {%- elif column in ('legal_form', 'legal_situation', 'format', 'form_code', 'event') -%}
        replace({{ lower_case(given) }}, ' ', '_')
    {%- elif column == 'nace' -%}
        replace({{ given }}, '.', '')
    {%- else -%}
        {{ value }}
    {%- endif -%}
{%- endmacro %}


{# Whether a name is that of an extra column, such as extra_rating. #}
{% macro is_extra(column) %}
    {{ return(modules.re.fullmatch('extra_[a-z0-9_]{1,50}', column)) }}
{% endmacro %}


{# With finhealth_filings_columns: {extra_rating: r}, mapped_extras('filings')  →  ['rating'] #}
{% macro mapped_extras(name) %}
    {%- set names = [] -%}
    {%- for column in var('finhealth_' ~ name ~ '_columns', {}) if column.startswith('extra_') -%}
        {%- do names.append(column[6:]) -%}
    {%- endfor -%}
    {{ return(names) }}
{% endmacro %}


{#
    No constraint guards a user's amounts. One that could overflow a ratio, such as NaN, is unknown, and a speck is 0.
    typed('x', 'date')  →  cast(x as date)
#}
{% macro typed(expression, kind) -%}
    {%- set value = 'cast(' ~ expression ~ ' as ' ~ type_name('double' if kind == 'amount' else kind) ~ ')' -%}
    {%- if kind == 'amount' and expression != 'null' -%}
        case when abs({{ value }}) < 1e-9 then 0 when abs({{ value }}) <= 1e15 then {{ value }} end
    {%- else -%}
        {{ value }}
    {%- endif -%}
{%- endmacro %}

{#
    A term is `intercept`, a factor, or two factors joined by *. For a feature f, a factor is

        f               its value, within the model's clips if it has any
        unknown(f)      1 if f is unknown, else 0
        or_zero(f)      f, or 0 if it is unknown
        rising(f)       1 / (1 + e^-f); falling(f) is 1 / (1 + e^f)
        ramp(f,a,b)     0 up to a, rising in a straight line to 1 at b; 0 if f is unknown
        code(f,c)       1 if f is the special code c, else 0. The version's other factors of f are then 0
        level(f,A|B|?)  1 if the text f is A, B or unknown, else 0. In a level, %2C stands for a comma, and so on

    The coefficients table refuses any other text, so none can reach the SQL.
    parse_term('age*ramp(f,0,1)')  →  [{'kind': 'plain', 'feature': 'age'}, {'kind': 'ramp', ..., 'knots': ['0', '1']}]
#}
{% macro parse_term(term) %}
    {%- set factors = [] -%}
    {%- for factor in term.split('*') if factor != 'intercept' -%}
        {%- set words = factor.replace('(', ',').rstrip(')').split(',') if '(' in factor else ['plain', factor] -%}
        {%- do factors.append({'kind': words[0], 'feature': words[1], 'knots': words[2:]}) -%}
    {%- endfor -%}
    {{ return(factors) }}
{% endmacro %}


{#
    The value of a factor, where `row` says how to read a column. `clips` lists the features that the form clips.
    For or_zero(age) with no clips  →  coalesce(features.age, 0)
#}
{% macro factor_sql(factor, clips, row='features.COLUMN') -%}
    {%- if factor.kind == 'level' -%}
        {#- The company that reasons compare with has no level. #}
        {{- dummy(has_level(factor, with_unknown=true)) if row == 'features.COLUMN' else 0 }}
    {%- elif factor.kind == 'code' -%}
        {{ dummy('coalesce(' ~ column_in(row, factor) ~ ' = ' ~ typed(factor.knots[0], 'double') ~ ', false)') }}
    {%- elif factor.get('codes') -%}
        case when {{ is_coded(factor, row) }} then 0 else {{ shaped(factor, clips, row) }} end
    {%- else -%}
        {{ shaped(factor, clips, row) }}
    {%- endif -%}
{%- endmacro %}


{# For the factor log_age, column_in('features.COLUMN', factor)  →  features.log_age #}
{% macro column_in(row, factor) %}{{ row | replace('COLUMN', factor.column) }}{% endmacro %}


{# The value of a factor whose feature is a number that is no code. #}
{% macro shaped(factor, clips, row) -%}
    {%- set value = column_in(row, factor) -%}
    {%- if factor.feature in clips -%}
        {%- set position = clips.index(factor.feature) -%}
        {%- set value = clip(value, 'weights.lower_' ~ position, 'weights.upper_' ~ position) -%}
    {%- endif -%}
    {%- if factor.kind == 'plain' -%}
        {{ value }}
    {%- elif factor.kind == 'unknown' -%}
        {{ dummy(column_in(row, factor) ~ ' is null') }}
    {%- elif factor.kind in ('rising', 'falling') -%}
        ({{ logistic(('-' if factor.kind == 'falling' else '') ~ typed(value, 'double')) }})
    {%- elif factor.kind == 'or_zero' -%}
        coalesce({{ value }}, 0)
    {%- else -%}
        {%- set start, end = typed(factor.knots[0], 'double'), typed(factor.knots[1], 'double') -%}
        {#- greatest skips NULL, which here gives the 0 that an unknown value must have. -#}
        least(greatest(({{ value }} - {{ start }}) / nullif({{ end }} - {{ start }}, 0), 0), 1)
    {%- endif -%}
{%- endmacro %}


{#
    Whether a factor's feature has a value that the version at hand takes for a code.
    is_coded(factor)  →  (features.extra_bureau = cast(-999 as double precision) and weights.c2 is not null)
#}
{% macro is_coded(factor, row='features.COLUMN') -%}
    ({% for code in factor.codes -%}
        {{ column_in(row, factor) }} = {{ typed(code.knots[0], 'double') }} and {{ code.weight }} is not null
        {{- ' or ' if not loop.last }}
    {%- endfor %})
{%- endmacro %}


{# For level(sector,trade|?)  →  coalesce(features.level_sector in ('trade'), true) #}
{% macro has_level(factor, with_unknown=false) -%}
    {%- set written, known = factor.knots[0].split('|'), [] -%}
    {%- for level in written if level != '?' -%}
        {%- set pieces = level.split('%') -%}
        {%- set letters = pieces[:1] -%}
        {%- for piece in pieces[1:] %}{% do letters.append('%c' % piece[:2] | int(base=16) ~ piece[2:]) %}{% endfor -%}
        {%- do known.append(text(letters | join)) -%}
    {%- endfor -%}
    {%- set value = 'features.' ~ factor.column -%}
    {%- set test = ' in (' ~ known | join(', ') ~ ')' if known else ' <> ' ~ value -%}
    coalesce({{ value ~ test }}, {{ with_unknown and '?' in written }})
{%- endmacro %}


{#
    A list with each term's coefficient times its factors. A version that lacks the term gets 0, even where its feature
    is unknown. For the term log_age  →  ['case when weights.c1 is null then 0 else weights.c1 * features.log_age end']
#}
{% macro term_values(form, row='features.COLUMN') %}
    {%- set values = [] -%}
    {%- for factors in form.terms.values() -%}
        {%- set product = ['weights.c' ~ loop.index] -%}
        {%- for factor in factors %}{% do product.append(factor_sql(factor, form.clips, row)) %}{% endfor -%}
        {%- do values.append('case when ' ~ product[0] ~ ' is null then 0 else ' ~ product | join(' * ') ~ ' end') -%}
    {%- endfor -%}
    {{ return(values) }}
{% endmacro %}

{#
    A term is `intercept`, a factor, or two factors joined by *. For a feature f, a factor is

        f               its value, within the model's clips if it has any
        unknown(f)      1 if f is unknown, else 0
        or_zero(f)      f, or 0 if it is unknown
        rising(f)       1 / (1 + e^-f); falling(f) is 1 / (1 + e^f)
        ramp(f,a,b)     0 up to a, rising in a straight line to 1 at b; 0 if f is unknown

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
    The value of a factor. `clips` lists the features that the form clips.
    For or_zero(age) with no clips  →  coalesce(features.age, 0)
#}
{% macro factor_sql(factor, clips) -%}
    {%- set value = 'features.' ~ factor.column -%}
    {%- if factor.feature in clips -%}
        {%- set position = clips.index(factor.feature) -%}
        {%- set value = clip(value, 'weights.lower_' ~ position, 'weights.upper_' ~ position) -%}
    {%- endif -%}
    {%- if factor.kind == 'plain' -%}
        {{ value }}
    {%- elif factor.kind == 'unknown' -%}
        {{ dummy('features.' ~ factor.column ~ ' is null') }}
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
    A list with each term's coefficient times its factors. A version that lacks the term gets 0, even where its feature
    is unknown. For the term log_age  →  ['case when weights.c1 is null then 0 else weights.c1 * features.log_age end']
#}
{% macro term_values(form) %}
    {%- set values = [] -%}
    {%- for factors in form.terms.values() -%}
        {%- set product = ['weights.c' ~ loop.index] -%}
        {%- for factor in factors %}{% do product.append(factor_sql(factor, form.clips)) %}{% endfor -%}
        {%- do values.append('case when ' ~ product[0] ~ ' is null then 0 else ' ~ product | join(' * ') ~ ' end') -%}
    {%- endfor -%}
    {{ return(values) }}
{% endmacro %}

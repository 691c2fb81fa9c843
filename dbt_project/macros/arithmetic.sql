{# NULL where the denominator is zero or unknown. #}
{% macro ratio(numerator, denominator) -%}
    ({{ numerator }}) / nullif({{ denominator }}, 0)
{%- endmacro %}


{% macro clip(value, lower_bound, upper_bound) -%}
    {{ at_most(at_least(value, lower_bound), upper_bound) }}
{%- endmacro %}


{# The paper's ln(ratio + 0.05). A negative ratio counts as 0. #}
{% macro shifted_log(value) -%}
    ln({{ at_least(value, 0) }} + 0.05)
{%- endmacro %}


{# exp raises an error beyond about 709. An unknown value stays unknown. #}
{% macro logistic(value) -%}
    1 / (1 + exp(-({{ clip(value, -700, 700) }})))
{%- endmacro %}


{# 1 or 0, and NULL where the condition is unknown. #}
{% macro dummy(condition) -%}
    cast({{ condition }} as integer)
{%- endmacro %}


{#
    Adds and subtracts columns so that the sign of the result is exact. In floating point,
    0.10 + 0.20 - 0.30 is not 0. Where terms may have cancelled out, the sum is made again in
    decimals, which is too slow for every row. 64 exceeds the rounding error of 20 terms of 1e15.
#}
{% macro exact(formula) -%}
    {%- set words = formula.split() -%}
    {%- set plain = words | join(' ') -%}
    case
        when {% if '-' in words %}abs({{ plain }}) > 64{% else %}least({{ words | reject('eq', '+') | join(', ') }}) >= 0{% endif %}
        then {{ plain }}
        else cast(
            {%- for word in words %} {{ word if word in ('+', '-') else as_decimal(word) }}{% endfor %}
            as {{ double() }}
        )
    end
{%- endmacro %}


{# The codes whose conditions hold, separated by commas, or NULL. #}
{% macro reasons(conditions) -%}
    {%- if conditions -%}
        nullif(concat_ws(
            ','
            {%- for code, condition in conditions.items() %},
            case when {{ condition }} then '{{ code }}' end
            {%- endfor %}
        ), '')
    {%- else -%}
        cast(null as {{ dbt.type_string() }})
    {%- endif -%}
{%- endmacro %}


{#
    A subquery whose columns are computed once for each row. PostgreSQL merges plain subqueries,
    which copies each formula into every place that uses it. It never merges one that starts with
    WITH, yet still passes filters down, drops unused columns and runs it in parallel.
    A view that starts with WITH does the same, at the price of a NULL for each column that is not used.
#}
{% macro computed_once() -%}
    {{ adapter.dispatch('fenced', 'finhealth')(caller()) }}
{%- endmacro %}

{% macro default__fenced(query) %}(with step as ({{ query }}) select * from step){% endmacro %}


{#
    The normal distribution function, to 1e-14, by the rational approximation of Hart (1968).
    PostgreSQL has erf only from version 16.
#}
{% macro normal_cdf(value) -%}
    {%- set x = clip('abs(' ~ value ~ ')', 1e-20, 37) -%}
    {%- set above = [0.0352624965998911, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871, 221.213596169931, 220.206867912376] -%}
    {%- set below = [0.0883883476483184, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674, 637.333633378831, 793.826512519948, 440.413735824752] -%}
    abs({{ dummy(value ~ ' > 0') }} - exp(-power({{ x }}, 2) / 2) * {{ polynomial(above, x) }} / {{ polynomial(below, x) }})
{%- endmacro %}


{% macro polynomial(coefficients, x) -%}
    {{ '(' * coefficients | length }}
    {%- for coefficient in coefficients %}{{ coefficient }}){% if not loop.last %} * {{ x }} + {% endif %}{% endfor %}
{%- endmacro %}

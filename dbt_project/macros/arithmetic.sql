{#
    NULL where the denominator is zero or unknown.
    ratio('cash', 'total_assets')  →  (cash) / nullif(total_assets, 0)
#}
{% macro ratio(numerator, denominator) -%}
    ({{ numerator }}) / nullif({{ denominator }}, 0)
{%- endmacro %}


{#
    A value within bounds. An unknown value stays unknown.
    clip('x', 0, 1)  →  float8smaller(float8larger(x, 0), 1)
#}
{% macro clip(value, lower_bound, upper_bound) -%}
    {{ at_most(at_least(value, lower_bound), upper_bound) }}
{%- endmacro %}


{#
    The logarithm of Vivet (2011). A negative ratio counts as 0.
    shifted_log('x')  →  ln(float8larger(x, 0) + 0.05)
#}
{% macro shifted_log(value) -%}
    ln({{ at_least(value, 0) }} + 0.05)
{%- endmacro %}


{# logistic('x')  →  1 / (1 + exp(-(x))), with x clipped, since exp raises an error beyond about 709. #}
{% macro logistic(value) -%}
    1 / (1 + exp(-({{ clip(value, -700, 700) }})))
{%- endmacro %}


{#
    1 or 0, and NULL where the condition is unknown.
    dummy('equity < 0')  →  cast(equity < 0 as integer)
#}
{% macro dummy(condition) -%}
    cast({{ condition }} as integer)
{%- endmacro %}


{# null_of('double')  →  cast(null as double precision) #}
{% macro null_of(kind) -%}
    cast(null as {{ type_name(kind) }})
{%- endmacro %}


{#
    Adds and subtracts columns so that the sign of the result is exact. In floating point,
    0.10 + 0.20 - 0.30 is not 0. Where terms may have cancelled out, the sum is made again in
    decimals, which is too slow for every row. 64 exceeds the rounding error of 20 terms of 1e15.

    exact('a + b')  →  case when least(a, b) >= 0 then a + b else DECIMALS end
    exact('a - b')  →  coalesce(nullif(greatest(a - b, 64), 64), nullif(least(a - b, -64), -64), DECIMALS)

    The second reads "the sum if it is above 64, else the sum if it is below -64". A CASE would add it up twice.
#}
{% macro exact(formula) -%}
    {%- set words = formula.split() -%}
    {%- set total = words | join(' ') -%}
    {%- set decimals -%}
        cast(
            {%- for word in words %} {{ word if word in ('+', '-') else as_decimal(word) }}{% endfor %}
            as {{ double() }}
        )
    {%- endset -%}
    {%- if '-' in words -%}
    coalesce(
        nullif(greatest({{ total }}, 64), 64),
        nullif(least({{ total }}, -64), -64),
        {{ decimals }}
    )
    {%- else -%}
    case
        when least({{ words | reject('eq', '+') | join(', ') }}) >= 0 then {{ total }}
        else {{ decimals }}
    end
    {%- endif -%}
{%- endmacro %}


{#
    Aggregates into a mean. Unlike avg, it is the same in any order of the rows.
    mean('x')  →  cast(sum(cast(x as numeric)) as float8) / nullif(count(x), 0)
#}
{% macro mean(value) -%}
    {{ stable_sum(value) }} / nullif(count({{ value }}), 0)
{%- endmacro %}


{#
    The codes whose conditions hold, separated by commas, or NULL.
    reasons({'loss': 'net_income < 0'})  →  nullif(concat_ws(',', case when net_income < 0 then 'loss' end), '')
#}
{% macro reasons(conditions) -%}
    {%- if conditions -%}
        nullif(concat_ws(
            ','
            {%- for code, condition in conditions.items() %},
            case when {{ condition }} then '{{ code }}' end
            {%- endfor %}
        ), '')
    {%- else -%}
        {{ null_of('text') }}
    {%- endif -%}
{%- endmacro %}


{#
    The normal distribution function, to 1e-14, by the rational approximation of Hart (1968).
    PostgreSQL has erf only from version 16.
    normal_cdf('z')  →  abs(cast(z > 0 as integer) - exp(-power(abs(z), 2) / 2) * POLYNOMIAL / POLYNOMIAL)
#}
{% macro normal_cdf(value) -%}
    {%- set x = clip('abs(' ~ value ~ ')', 1e-20, 37) -%}
    {%- set above = polynomial(x, [
        0.0352624965998911, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871, 221.213596169931,
        220.206867912376,
    ]) -%}
    {%- set below = polynomial(x, [
        0.0883883476483184, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674, 637.333633378831,
        793.826512519948, 440.413735824752,
    ]) -%}
    abs({{ dummy(value ~ ' > 0') }} - exp(-power({{ x }}, 2) / 2) * {{ above }} / {{ below }})
{%- endmacro %}


{# polynomial('x', [3, 2, 1])  →  (((3) * x + 2) * x + 1) #}
{% macro polynomial(x, coefficients) -%}
    {{ '(' * coefficients | length }}{{ coefficients | join(') * ' ~ x ~ ' + ') }})
{%- endmacro %}

{#
    The three columns of a ratio of Ooghe, Spaenjers and Vandermoere (2005). The sign is -1 where a high ratio is risky.
    ooghe_ratio('return', 'ebit', 'total_assets') gives

        ooghe_logit_return      1 / (1 + e^-(sign * ebit / total_assets)). Where the denominator is 0 or less,
                                it is 1, 0.5 or 0, as sign * ebit is positive, zero or negative.
        ooghe_return            ebit / total_assets, and 0 where the denominator is 0.
        ratio_assumed__return   total_assets = 0

    With `tiny_is_nil`, the last two also take a denominator for 0 if it is at most a thousandth of the numerator.
    A numerator of rounding errors counts as zero: real ones have far fewer than six decimals.
#}
{% macro ooghe_ratio(name, numerator, denominator, sign=1, tiny_is_nil=false) -%}
    {%- set is_nil = denominator ~ ' = 0' -%}
    {%- if tiny_is_nil %}{% set is_nil = '1000 * abs(' ~ denominator ~ ') <= abs(' ~ numerator ~ ')' %}{% endif -%}
    case
        when {{ denominator }} > 0 then {{ logistic(sign ~ ' * (' ~ numerator ~ ') / (' ~ denominator ~ ')') }}
        when {{ denominator }} <= 0 then (1 + sign(round({{ sign }} * 1e6 * ({{ numerator }})))) / 2
    end as ooghe_logit_{{ name }},
    case when {{ is_nil }} then 0 * ({{ numerator }}) else {{ ratio(numerator, denominator) }} end
        as ooghe_{{ name }},
    {{ is_nil }} as ratio_assumed__{{ name }}
{%- endmacro %}

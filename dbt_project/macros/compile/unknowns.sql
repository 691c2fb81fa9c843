{#
    The conditions under which a filing's score is missing or provisional. Versions of one form can have different
    terms, so each condition also asks whether the version at hand has a term that cares.
#}

{#
    The factors of some kinds, each with the column that holds the coefficient of its term.
    factors_of(form, ['plain'])  →  [{'weight': 'weights.c2', 'feature': 'log_age', 'assumes': ['age_assumed'], ...}]
#}
{% macro factors_of(form, kinds=none) %}
    {%- set found = [] -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- for factor in factors if kinds is none or factor.kind in kinds -%}
            {%- do found.append(dict(factor, weight=weight)) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(found) }}
{% endmacro %}


{# For factors with the weights c1 and c2  →  coalesce(weights.c1, weights.c2) is not null #}
{% macro has_term(factors) -%}
    coalesce({{ factors | map(attribute='weight') | unique | join(', ') }}) is not null
{%- endmacro %}


{#
    For each column that some factors list under `key`, the condition that it passes `test` and one of them has a term.
    conditions_on(factors, 'inputs', 'is null')  →  {'cash': 'features.cash is null and coalesce(weights.c1) ...'}
#}
{% macro conditions_on(factors, key, test) %}
    {%- set users, conditions = {}, {} -%}
    {%- for factor in factors %}{% for name in factor.get(key, []) -%}
        {%- do users.setdefault(name, []).append(factor) -%}
    {%- endfor %}{% endfor -%}
    {%- for name in users | sort -%}
        {%- do conditions.update({name: 'features.' ~ name ~ ' ' ~ test ~ ' and ' ~ has_term(users[name])}) -%}
    {%- endfor -%}
    {{ return(conditions) }}
{% endmacro %}


{# The factors that have no value if their feature is unknown. #}
{% macro strict_factors(form) %}
    {{ return(factors_of(form, ['plain', 'rising', 'falling'])) }}
{% endmacro %}


{# The amounts behind those factors, each with the condition that it is unknown. #}
{% macro unknown_inputs(form) %}
    {{ return(conditions_on(strict_factors(form), 'inputs', 'is null')) }}
{% endmacro %}


{# The flags that say that a feature rests on an assumption, each with the condition that it is raised. #}
{% macro raised_flags(form) %}
    {{ return(conditions_on(factors_of(form), 'assumes', '')) }}
{% endmacro %}


{#
    A branch of a CASE that names the unknown amounts, or else the unknown features, if a score can't do without them.

        when features.cash_to_assets is null and coalesce(weights.c1) is not null then (such as 'cash_at_bank')
#}
{% macro when_an_input_is_unknown(form) %}
    {%- set unknown, inputs = {}, unknown_inputs(form) -%}
    {%- for name, factors in strict_factors(form) | groupby('feature') -%}
        {%- do unknown.update({name: 'features.' ~ factors[0].column ~ ' is null and ' ~ has_term(factors)}) -%}
    {%- endfor -%}
    {%- if unknown %}
            when {{ unknown.values() | join(' or ') }}
                then coalesce(
                    {%- if inputs %}
                    case when not features.has_amounts then 'no_amounts' end,
                    {{ reasons(inputs) }},
                    {%- endif %}
                    {{ reasons(unknown) }}
                )
    {%- endif -%}
{% endmacro %}


{#
    Each feature with the condition that it is unknown and the version has a term for it.
    A feature whose whole value is a stand-in, such as an assumed age, counts as unknown.
    unknown_features(form)  →  {'a': '(features.a is null) and coalesce(weights.c1) is not null', ...}
#}
{% macro unknown_features(form) %}
    {%- set stand_ins, conditions = declared_in_layers('stand_ins'), {} -%}
    {%- for name, factors in factors_of(form) | rejectattr('kind', 'eq', 'unknown') | groupby('feature') -%}
        {%- do conditions.update({name: '(' ~ is_unknown(factors[0], stand_ins) ~ ') and ' ~ has_term(factors)}) -%}
    {%- endfor -%}
    {{ return(conditions) }}
{% endmacro %}


{# For the factor log_age  →  features.log_age is null or features.age_assumed #}
{% macro is_unknown(factor, stand_ins) -%}
    {%- set flags = factor.get('assumes', []) | select('in', stand_ins) | list -%}
    features.{{ ([factor.column ~ ' is null'] + flags) | join(' or features.') }}
{%- endmacro %}


{#
    Ramps, levels, codes and or_zero absorb an unknown value, so they could score a filing of which nothing is known.
    This condition holds once two thirds of a version's features are unknown. It is empty if no term absorbs any.
    A fit leaves the same rows out of its figures, by has_too_little in regression/terms.py.
    For the terms ramp(a,0,1) and ramp(b,0,1) it is

        coalesce(weights.c1, weights.c2) is not null and 0 <= 0
            + case when not (coalesce(weights.c1) is not null) then 0 when features.a is null then 1 else -2 end
            + case when not (coalesce(weights.c2) is not null) then 0 when features.b is null then 1 else -2 end
#}
{% macro too_little_is_known(form) -%}
    {%- set absorbing = factors_of(form, ['ramp', 'or_zero', 'level', 'code']) -%}
    {%- set stand_ins = declared_in_layers('stand_ins') -%}
    {%- if absorbing -%}
        {{ has_term(absorbing) }} and 0 <= 0
        {%- for _, factors in factors_of(form) | rejectattr('kind', 'eq', 'unknown') | groupby('feature') %}
            + case
                when not ({{ has_term(factors) }}) then 0 when {{ is_unknown(factors[0], stand_ins) }} then 1 else -2
            end
        {%- endfor -%}
    {%- endif -%}
{%- endmacro %}


{#
    The reasons why a score is provisional, with their conditions: raised flags, unknown values that a term absorbs,
    and levels that no term lists. Flags named CODE__PART share one code.
    assumptions(form)  →  {'age_assumed': 'features.age_assumed and coalesce(weights.c2) is not null', ...}
#}
{% macro assumptions(form) %}
    {%- set causes, conditions = {}, {} -%}
    {%- for flag, holds in raised_flags(form).items() -%}
        {%- do causes.setdefault(flag.split('__')[0], []).append(holds) -%}
    {%- endfor -%}
    {%- for factor in factors_of(form, ['unknown', 'or_zero']) -%}
        {%- set holds = 'features.' ~ factor.column ~ ' is null and ' ~ has_term([factor]) -%}
        {%- do causes.setdefault(factor.get('if_unknown', factor.feature ~ '_unknown'), []).append(holds) -%}
    {%- endfor -%}
    {%- for name, factors in factors_of(form, ['level']) | groupby('feature') -%}
        {%- set value, unlisted = 'features.' ~ factors[0].column, [] -%}
        {%- for factor in factors -%}
            {%- do unlisted.append(' and (' ~ factor.weight ~ ' is null or not ' ~ has_level(factor) ~ ')') -%}
        {%- endfor -%}
        {%- do causes.update({
            name ~ '_unknown': [value ~ ' is null and ' ~ has_term(factors)],
            name ~ '_unseen': [value ~ ' is not null and ' ~ has_term(factors) ~ unlisted | join],
        }) -%}
    {%- endfor -%}
    {%- for code, all_that_hold in causes.items() -%}
        {%- do conditions.update({code: all_that_hold | join(' or ')}) -%}
    {%- endfor -%}
    {{ return(conditions) }}
{% endmacro %}

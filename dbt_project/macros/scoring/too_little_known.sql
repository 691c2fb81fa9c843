{#
    Ramps and or_zero absorb an unknown value, so they could score a filing of which nothing is known.
    This branch of a CASE refuses that once two thirds of a version's features are unknown, and names them.
    A feature whose whole value is a stand-in, such as an assumed age, counts as unknown.
    For the terms ramp(a,0,1) and ramp(b,0,1) it gives

        when coalesce(weights.c1, weights.c2) is not null and 0 <= 0
            + case when coalesce(weights.c1) is null then 0 when features.a is null then 1 else -2 end
            + case when coalesce(weights.c2) is null then 0 when features.b is null then 1 else -2 end
        then (the unknown ones, such as 'a,b')
#}
{% macro when_too_little_is_known(form) %}
    {%- set stand_ins = ['age_assumed', 'distribution_assumed', 'interest_assumed', 'output_gap_assumed', 'remark_assumed'] -%}
    {%- set users, absorbing, named = {}, [], {} -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- for factor in factors if factor.kind != 'unknown' -%}
            {%- do users.setdefault(factor.feature, []).append(weight) -%}
            {%- if factor.kind in ('ramp', 'or_zero') %}{% do absorbing.append(weight) %}{% endif -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- if absorbing %}
            when coalesce({{ absorbing | join(', ') }}) is not null and 0 <= 0
        {%- for name in users | sort -%}
            {%- set feature, weight = form.catalogue[name], 'coalesce(' ~ users[name] | join(', ') ~ ')' -%}
            {%- set flags = feature.get('assumes', []) | select('in', stand_ins) | list -%}
            {%- set is_unknown = 'features.' ~ ([feature.column ~ ' is null'] + flags) | join(' or features.') -%}
            {%- do named.update({name: '(' ~ is_unknown ~ ') and ' ~ weight ~ ' is not null'}) %}
                + case when {{ weight }} is null then 0 when {{ is_unknown }} then 1 else -2 end
        {%- endfor %}
                then {{ reasons(named) }}
    {%- endif -%}
{% endmacro %}

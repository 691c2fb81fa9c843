{#
    A term is `intercept`, a factor, or two factors joined by *. For a feature f, a factor is

        f               its value, within the model's clips if it has any
        unknown(f)      1 if f is unknown, else 0
        or_zero(f)      f, or 0 if it is unknown
        ramp(f,a,b)     0 up to a, rising in a straight line to 1 at b; 0 if f is unknown

    The coefficients table refuses any other text, so none can reach the SQL.
#}
{% macro parse_term(term) %}
    {%- set factors = [] -%}
    {%- for factor in term.split('*') if factor != 'intercept' -%}
        {%- set words = factor.replace('(', ',').rstrip(')').split(',') -%}
        {%- do factors.append(
            {'kind': words[0], 'feature': words[1], 'knots': words[2:]} if words[1:] else {'kind': 'plain', 'feature': factor}
        ) -%}
    {%- endfor -%}
    {{ return(factors) }}
{% endmacro %}


{% macro factor_sql(factor, clips) -%}
    {%- set value = 'features.' ~ factor.feature -%}
    {%- if factor.feature in clips -%}
        {%- set position = clips.index(factor.feature) -%}
        {%- set value = finhealth.clip(value, 'weights.lower_' ~ position, 'weights.upper_' ~ position) -%}
    {%- endif -%}
    {%- if factor.kind == 'plain' -%}
        {{ value }}
    {%- elif factor.kind == 'unknown' -%}
        {{ finhealth.dummy('features.' ~ factor.feature ~ ' is null') }}
    {%- elif factor.kind == 'or_zero' -%}
        coalesce({{ value }}, 0)
    {%- else -%}
        {%- set start = 'cast(' ~ factor.knots[0] ~ ' as ' ~ finhealth.double() ~ ')' -%}
        {%- set end = 'cast(' ~ factor.knots[1] ~ ' as ' ~ finhealth.double() ~ ')' -%}
        {#- greatest skips NULL, which here gives the 0 that an unknown value must have. -#}
        least(greatest(({{ value }} - {{ start }}) / nullif({{ end }} - {{ start }}, 0), 0), 1)
    {%- endif -%}
{%- endmacro %}


{# The coefficient times its factors. A version that lacks the term gets 0, even for an unknown feature. #}
{% macro contribution_sql(form, position, factors) -%}
    case when weights.c{{ position }} is null then 0 else weights.c{{ position }}
        {%- for factor in factors %} * {{ finhealth.factor_sql(factor, form.clips) }}{% endfor %} end
{%- endmacro %}


{#
    For each name that the form's features give under `key` (features, inputs or assumes), the
    condition that the version at hand has a term that relies on it.
#}
{% macro reliance(form, key) %}
    {%- set users = {} -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- for factor in factors if factor.kind == 'plain' or key == 'assumes' -%}
            {%- for name in ([factor.feature] if key == 'features' else form.catalogue[factor.feature].get(key, [])) -%}
                {%- do users.setdefault(name, []).append(weight) -%}
            {%- endfor -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- set conditions = {} -%}
    {%- for name in users | sort -%}
        {%- set holds = 'features.' ~ name ~ ('' if key == 'assumes' else ' is null') -%}
        {%- do conditions.update({name: holds ~ ' and coalesce(' ~ users[name] | unique | join(', ') ~ ') is not null'}) -%}
    {%- endfor -%}
    {{ return(conditions) }}
{% endmacro %}


{# The columns of int_features that scoring a form reads. #}
{% macro columns_read(form) %}
    {%- set columns = [
        'filing_id', 'company_id', 'fiscal_year', 'closing_date', 'company_name', 'bounds_source', 'has_amounts',
        form.population ~ '_exclusions', form.population ~ '_notes', form.segment_by,
    ] -%}
    {%- for factors in form.terms.values() %}{% do columns.extend(factors | map(attribute='feature')) %}{% endfor -%}
    {%- do columns.extend(finhealth.reliance(form, 'inputs')) -%}
    {%- do columns.extend(finhealth.reliance(form, 'assumes')) -%}
    {{ return(columns | select | unique | list) }}
{% endmacro %}

{#
    A term is `intercept`, a factor, or two factors joined by *. For a feature f, a factor is

        f               its value, within the model's clips if it has any
        unknown(f)      1 if f is unknown, else 0
        or_zero(f)      f, or 0 if it is unknown
        rising(f)       1 / (1 + e^-f); falling(f) is 1 / (1 + e^f)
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
        ({{ logistic(('-' if factor.kind == 'falling' else '') ~ 'cast(' ~ value ~ ' as ' ~ double() ~ ')') }})
    {%- elif factor.kind == 'or_zero' -%}
        coalesce({{ value }}, 0)
    {%- else -%}
        {%- set start = 'cast(' ~ factor.knots[0] ~ ' as ' ~ double() ~ ')' -%}
        {%- set end = 'cast(' ~ factor.knots[1] ~ ' as ' ~ double() ~ ')' -%}
        {#- greatest skips NULL, which here gives the 0 that an unknown value must have. -#}
        least(greatest(({{ value }} - {{ start }}) / nullif({{ end }} - {{ start }}, 0), 0), 1)
    {%- endif -%}
{%- endmacro %}


{# The coefficient times its factors. A version that lacks the term gets 0, even for an unknown feature. #}
{% macro contribution_sql(form, position, factors) -%}
    case when weights.c{{ position }} is null then 0 else weights.c{{ position }}
        {%- for factor in factors %} * {{ factor_sql(factor, form.clips) }}{% endfor %} end
{%- endmacro %}


{#
    For each name that the form's features give under `key` (features, inputs or assumes), the
    condition that the version at hand has a term that relies on it.
#}
{% macro reliance(form, key) %}
    {%- set users = {} -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- for factor in factors if factor.kind in ('plain', 'rising', 'falling') or key == 'assumes' -%}
            {%- for name in ([factor.feature] if key == 'features' else form.catalogue[factor.feature].get(key, [])) -%}
                {%- do users.setdefault(name, []).append(weight) -%}
            {%- endfor -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- set conditions = {} -%}
    {%- for name in users | sort -%}
        {%- set holds = 'features.' ~ (form.catalogue[name].column if key == 'features' else name) ~ ('' if key == 'assumes' else ' is null') -%}
        {%- do conditions.update({name: holds ~ ' and coalesce(' ~ users[name] | unique | join(', ') ~ ') is not null'}) -%}
    {%- endfor -%}
    {{ return(conditions) }}
{% endmacro %}


{# The reasons why a score is provisional, with their conditions: the features' flags, and unknown values that a term absorbs. #}
{% macro assumptions(form) %}
    {%- set conditions = {} -%}
    {%- for flag, holds in reliance(form, 'assumes').items() -%}
        {#- Flags named CODE__PART share one code. -#}
        {%- set code = flag.split('__')[0] -%}
        {%- do conditions.update({code: conditions[code] ~ ' or ' ~ holds if code in conditions else holds}) -%}
    {%- endfor -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight = 'weights.c' ~ loop.index -%}
        {%- for factor in factors if factor.kind in ('unknown', 'or_zero') -%}
            {%- set code = factor.get('if_unknown', factor.feature ~ '_unknown') -%}
            {%- set holds = 'features.' ~ factor.column ~ ' is null and ' ~ weight ~ ' is not null' -%}
            {%- do conditions.update({code: conditions[code] ~ ' or ' ~ holds if code in conditions else holds}) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(conditions) }}
{% endmacro %}


{# The columns that scoring a form reads from its feature source. #}
{% macro columns_read(form) %}
    {%- set columns = [
        'filing_id', 'company_id', 'fiscal_year', 'closing_date', 'company_name', 'bounds_source', 'has_amounts',
        form.population ~ '_exclusions', form.population ~ '_missing', form.population ~ '_notes',
    ] -%}
    {%- for factors in form.terms.values() %}{% do columns.extend(factors | map(attribute='column')) %}{% endfor -%}
    {%- do columns.extend(reliance(form, 'inputs')) -%}
    {%- do columns.extend(reliance(form, 'assumes')) -%}
    {%- if form.segment_by.startswith('extra_') -%}
        {%- set key = form.segment_by[6:] -%}
        {%- do columns.append('coalesce(' ~ json_text('filing_extras', key) ~ ', ' ~ json_text('company_extras', key) ~ ') as segment') -%}
    {%- elif form.segment_by -%}
        {%- do columns.append('cast(' ~ form.segment_by ~ ' as ' ~ dbt.type_string() ~ ') as segment') -%}
    {%- endif -%}
    {{ return(columns | unique | list) }}
{% endmacro %}


{# Where a form reads its features. Spark would plan and compute the layers again for each form, so there they are stored. #}
{% macro feature_source(form) %}
    {{ return(ref('finhealth', 'int_model_inputs') if target.type == 'spark' else lowest_layer([form])) }}
{% endmacro %}


{# Each layer of features adds to the one before. The lowest that has all that the forms need plans fastest. #}
{% macro lowest_layer(forms) %}
    {%- set layers = [
        ref('finhealth', 'int_features'), ref('finhealth', 'int_further_populations'), ref('finhealth', 'int_altman_and_soares'), ref('finhealth', 'int_ooghe'), ref('finhealth', 'int_lykke'),
        ref('finhealth', 'int_custom_features'),
    ] -%}
    {%- set needed = [] -%}
    {%- for form in forms -%}
        {%- do needed.extend([populations().get(form.population, 0), segment_columns().get(form.segment_by, 0)]) -%}
        {%- for factors in form.terms.values() %}{% do needed.extend(factors | map(attribute='layer')) %}{% endfor -%}
    {%- endfor -%}
    {{ return(layers[needed | max]) }}
{% endmacro %}

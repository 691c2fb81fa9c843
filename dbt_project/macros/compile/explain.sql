{#
    One branch of int_explained: a query with a row for each filing, under the shown version of a form's model.
    Beside the score and the columns in `carried`, it has what share_out needs. For the terms a and a*b, a row is like

        reason_keys  used_values  factor_reasons  factor_partners  factor_weights   factors        reference_factors
        {a,b}        {0.3,1}      {1,1,2}         {NULL,3,2}       {1.4,0.2,0.2}    {0.3,0.3,1}    {0.4,0.4,0}

    PostgreSQL drops the joins from a query that reads only the scores.
#}
{% macro explained_filings(form, declared, carried) %}
    {%- set form_reasons, stand_ins = reasons_of(form, declared), declared_in_layers('stand_ins') -%}
    {%- set arrays, columns = reason_arrays(form, form_reasons, stand_ins), carried + ['peer_country'] -%}
    {%- for reason in form_reasons -%}
        {%- do columns.extend(reason.columns + [reason.unclipped, reason.needs]) -%}
        {%- do columns.extend(reason.assumes | select('in', stand_ins)) -%}
    {%- endfor -%}
    {%- do columns.extend(text_sources(form.segment_by)) -%}
    {%- set segment = segment_value(form.segment_by) if form.segment_by else typed("''", 'text') -%}
    {%- set deciles = ref('finhealth', 'score_percentiles') %}
    select
        filing_id, company_id, features.fiscal_year, closing_date, features.model_version, status, reasons, score,
        features.higher_is_riskier, probability, health_class, features.class_count, {{ carried | join(', ') }},
        {%- for name, elements in arrays.items() %}
        {%- set kind = {
            'reason_keys': 'text', 'levels': 'text', 'factor_reasons': 'integer', 'factor_partners': 'integer'
        }.get(name) %}
        cast({{ array_of(elements) }} as {{ kind or 'float8' }}[]) as {{ name }},
        {%- endfor %}
        {{ ([typed(0, 'double')] + term_values(form)) | join(' + ') }} as linear,
        {{ ([typed(0, 'double')] + term_values(form, 'reference.r_')) | join(' + ') }} as reference_linear,
        {{ form.transform == 'logistic' }} as is_logistic,
        {{ segment }} as segment,
        case
            when yearly.fiscal_year is not null then 'own_year'
            else '{{ 'published' if form.model == 'nbb_2011' else 'typical' }}'
        end as reference_source
    from ({{ score_and_label(form, is_shown_version(), deciles, form.is_first, columns | select | unique | list) }})
        as features
    left join (
        select distinct on (model_version, segment) * from ({{ weights(form, is_shown_version()) }}) as weights
    ) as weights on features.model_version = weights.model_version and {{ segment }} = weights.segment
    {{ join_reference(form, form_reasons) }}
{% endmacro %}


{# The elements of those arrays, by name: {'reason_keys': ["'a'", "'b'"], 'factor_reasons': [1, 1, 2], ...} #}
{% macro reason_arrays(form, form_reasons, stand_ins) %}
    {%- set arrays, numbers = {}, {} -%}
    {%- for name in [
        'reason_keys', 'used_values', 'own_values', 'reference_values', 'levels',
        'factor_reasons', 'factor_partners', 'factor_weights', 'factors', 'reference_factors',
    ] %}{% do arrays.update({name: []}) %}{% endfor -%}
    {%- for reason in form_reasons -%}
        {%- do numbers.update({}.fromkeys(reason.factors, loop.index)) -%}
        {%- do arrays.reason_keys.append(text(reason.name)) -%}
        {%- for name, value in reason_values(form, reason, stand_ins).items() -%}
            {%- do arrays[name].append(value) -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- for factors in form.terms.values() -%}
        {%- set weight, before = 'weights.c' ~ loop.index, arrays.factors | length -%}
        {%- for factor in factors -%}
            {%- do arrays.factor_reasons.append(numbers[factor.column]) -%}
            {%- do arrays.factor_partners.append(before + loop.revindex if factors[1:] else 'null') -%}
            {%- do arrays.factor_weights.append(weight) -%}
            {%- do arrays.factors.append(factor_sql(factor, form.clips)) -%}
            {%- do arrays.reference_factors.append(factor_sql(factor, form.clips, 'reference.r_')) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(arrays) }}
{% endmacro %}


{# One reason's elements of the arrays that people see. A level or a code is in `levels`, and has no value. #}
{% macro reason_values(form, reason, stand_ins) %}
    {%- set own, nothing = 'features.' ~ reason.shown, null_of('double') -%}
    {%- if not reason.columns -%}
        {{ return(dict(used_values=nothing, own_values=nothing, reference_values=nothing, levels=own)) }}
    {%- endif -%}
    {%- set factor = reason.factors.get(reason.shown, {}) -%}
    {%- set plain = dict(kind='plain', column=reason.shown, feature=factor.feature) -%}
    {%- set defined = ['features.' ~ reason.needs ~ ' > 0' if reason.needs else 'true'] -%}
    {%- do defined.append(is_coded(factor)) if factor.codes -%}
    {%- set given = defined + reason.assumes | select('in', stand_ins) | list -%}
    {{ return(dict(
        used_values='case when ' ~ defined | join(' and not ') ~ ' then ' ~ factor_sql(plain, form.clips) ~ ' end',
        own_values='case when ' ~ given | join(' and not ') ~ ' then features.' ~ reason.unclipped ~ ' end',
        reference_values=factor_sql(plain, form.clips, 'reference.r_'),
        levels='case when ' ~ defined[1] ~ " then 'code ' || " ~ own ~ ' end' if factor.codes else null_of('text')
    )) }}
{% endmacro %}


{#
    The joins that give `reference`, a row with the features of the company that a filing is compared with. Each is the
    median of its year and country, else that of the model's training rows, else the typical value that its study
    declares. Medians are stored for the primary models. For any other, they are computed in the query.

        left join (...) as yearly on ... left join (...) as trained on ...
        cross join lateral (select coalesce(yearly.m1, trained.m1, cast(12 as float8)) as r_age, ...) as reference
#}
{% macro join_reference(form, form_reasons) %}
    {%- set values, by_year, by_version = ['1'], [], [] -%}
    {%- for reason in form_reasons %}{% for column in reason.columns -%}
        {#- A fit knows only its own features. The flagship keeps its paper's median company in every version. -#}
        {%- set key = reason.factors[column].feature if not reason.columns[1:] and form.model != 'nbb_2011' -%}
        {%- set alias = 'm' ~ values | length -%}
        {%- do by_year.append(json_double('medians', column) ~ ' as ' ~ alias) -%}
        {%- do by_version.append(json_double('medians', key | string) ~ ' as ' ~ alias) -%}
        {%- set choices = ['yearly.' ~ alias, 'trained.' ~ alias, typed(typical_of(column, reason), 'double')] -%}
        {%- do values.append('coalesce(' ~ choices | join(', ') ~ ') as r_' ~ column) -%}
    {%- endfor %}{% endfor %}
    left join (
        select distinct on (fiscal_year, peer_country) {{ (['fiscal_year', 'peer_country'] + by_year) | join(', ') }}
        from (
            {%- if form.is_primary %}
            select fiscal_year, peer_country, coalesce(
                medians -> {{ form_name(form) }}
                {#- Statistics that were frozen before this column existed have the flagship's medians as columns. #}
                {{- ', case when medians is null then to_jsonb(stored) end' if form.model == 'nbb_2011' }}
            ) as medians
            from {{ ref('finhealth', 'median_companies') }} as stored
            {%- else %}{{ yearly_medians(form, form_reasons) }}{% endif %}
        ) as years
        where medians is not null
    ) as yearly on {{ same_peers('features', 'yearly') }}
    left join (
        select distinct on (model_version) {{ (['model_version'] + by_version) | join(', ') }}
        from (
            select model_version, cast(to_jsonb(stored) ->> 'sample' as jsonb) -> 'medians' as medians
            from {{ table('model_versions') }} as stored
            where model = '{{ form.model }}'
        ) as versions
    ) as trained on features.model_version = trained.model_version
    cross join lateral (select {{ values | join(', ') }}) as reference
{% endmacro %}

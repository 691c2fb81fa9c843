{#
    A query that scores every filing with the versions of one form that meet `wanted`, a condition on
    int_model_versions. With `always`, a filing keeps its row even if no version does. `carried` are further columns of
    the features to give, which spares a view a join back to them. docs/compiled-score.md shows what comes out.
#}
{% macro score_filings(form, wanted, always=false, carried=[]) %}
    {%- set score = transformed(form, 'case when is_allowed then linear end') -%}
    {%- set link = {'logit': logistic, 'probit': normal_cdf}.get(form.link) %}
    select
        filing_id,
        company_id,
        fiscal_year,
        closing_date,
        model_version,
        case
            when excluded is not null then 'out_of_scope'
            when missing is not null then 'missing_input'
            when doubts is not null then 'provisional'
            else 'scored'
        end as status,
        coalesce(excluded, missing, doubts || ',' || notes, doubts, notes) as reasons,
        {{ score }} as score,
        higher_is_riskier,
        {{ link('link_intercept + link_slope * ' ~ score) if link else null_of('double') }} as probability,
        class_count - {{ count_up_to('case when higher_is_riskier then -1 else 1 end * ' ~ score, 'cutoffs') }}
            as health_class,
        class_count
        {%- for column in carried %}, {{ column }}{% endfor %}
    from ({{ sum_terms(form, wanted, always, carried, carried) }}) as summed
{% endmacro %}


{# The score for a sum of terms: transformed(form, 'linear')  →  linear, or its logistic function #}
{% macro transformed(form, linear) %}{{ logistic(linear) if form.transform == 'logistic' else linear }}{% endmacro %}


{#
    A query for the sum of a form's terms in each filing, as `linear`. The columns excluded, missing, doubts and notes
    give the reasons why it may not count. `selected` are further expressions to give. They may read `weights`,
    the further columns of the features in `read`, and the tables in `joins`.

    is_allowed is false where one of those reasons withholds the score. It skips the test for unknown inputs, which
    make `linear` NULL anyway. So a query that reads no reasons neither computes nor compiles their names.
    Starting with WITH makes PostgreSQL add the terms up once: see the macro computed_once.
#}
{% macro sum_terms(form, wanted, always, selected=[], read=[], joins='') %}
    {%- set values, population = term_values(form), 'features.' ~ form.population %}
    {%- set too_little = too_little_is_known(form) %}
    with weights as ({{ weights(form, wanted) }})

    select
        features.filing_id,
        features.company_id,
        features.fiscal_year,
        features.closing_date,
        weights.model_version,
        weights.higher_is_riskier,
        weights.link_intercept,
        weights.link_slope,
        weights.class_count,
        weights.cutoffs,
        cast(0 as {{ double() }})
        {%- for value in values %}
        + {{ value }}
        {%- endfor %} as linear,
        {%- for expression in selected %}
        {{ expression }},
        {%- endfor %}
        weights.is_built and {{ population }}_exclusions is null and {{ population }}_missing is null
        {%- if form.segment_by %} and weights.segment <> ''{% endif %}
        {%- if too_little %} and not ({{ too_little }}){% endif %} as is_allowed,
        {%- if form.segment_by %}
        coalesce({{ population }}_exclusions, case
            when weights.is_built and weights.segment = '' and features.segment is not null then '{{ form.segment_by }}'
        end) as excluded,
        {%- else %}
        {{ population }}_exclusions as excluded,
        {%- endif %}
        case
            when weights.model_version is null then 'model_not_active'
            when weights.is_built is not true then 'terms_not_built'
            when {{ population }}_missing is not null then {{ population }}_missing
            {{- when_an_input_is_unknown(form) }}
            {%- if too_little %}
            when {{ too_little }} then {{ reasons(unknown_features(form)) }}
            {%- endif %}
            {%- if form.segment_by %}
            when features.segment is null then '{{ form.segment_by }}'
            {%- endif %}
        end as missing,
        nullif(concat_ws(',', features.contradictions, {{ reasons(assumptions(form)) }}), '') as doubts,
        {{ population }}_notes as notes
    from {% call computed_once() %}
        select {% for column in (columns_read(form) + read) | unique -%}
            {{ column_sql(column) ~ ' as ' if column.startswith('level_') }}{{ column }}{{ ', ' if not loop.last }}
        {%- endfor %}
        {%- if form.segment_by %}, {{ segment_value(form.segment_by) }} as segment{% endif %}
        from {{ feature_source(form) }}
    {% endcall %} as features
    {{ 'left' if always else 'inner' }} join weights on
    {%- if form.segment_by %}
        weights.segment
        = case when features.segment in ({{ text_list(form.segments) }}) then features.segment else '' end
    {%- else %} true{% endif %}
    {{- joins }}
{% endmacro %}


{#
    segment_value('size_class')  →  cast(size_class as text)
    segment_value('extra_desk')  →  coalesce(filing_extras ->> 'desk', company_extras ->> 'desk')
#}
{% macro segment_value(column) -%}
    {%- if column.startswith('extra_') -%}
        coalesce({{ json_text('filing_extras', column[6:]) }}, {{ json_text('company_extras', column[6:]) }})
    {%- else -%}
        {{ typed(column, 'text') }}
    {%- endif -%}
{%- endmacro %}

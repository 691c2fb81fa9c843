{#
    Scores every filing with the versions of one form that meet `wanted`, a condition on int_model_versions.
    With `always`, a filing keeps its row even if no version does. `carried` are further columns of
    the features to give, which spares a view a join back to them.
#}
{% macro score_filings(form, wanted, always=false, carried=[]) %}
    {%- set usable = 'case when excluded is null and missing is null then linear end' -%}
    {%- set score = logistic(usable) if form.transform == 'logistic' else usable -%}
    {%- set linked = 'link_intercept + link_slope * ' ~ score %}
    select
        filing_id,
        company_id,
        fiscal_year,
        closing_date,
        model_version,
        case
            when excluded is not null then 'out_of_scope'
            when missing is not null then 'missing_input'
            when assumed is not null then 'provisional'
            else 'scored'
        end as status,
        coalesce(excluded, missing, assumed || ',' || notes, assumed, notes) as reasons,
        {{ score }} as score,
        higher_is_riskier,
        {% if form.link == 'logit' %}{{ logistic(linked) }}
        {%- elif form.link == 'probit' %}{{ normal_cdf(linked) }}
        {%- else %}cast(null as {{ double() }}){% endif %} as probability,
        class_count - {{ count_up_to('case when higher_is_riskier then -1 else 1 end * ' ~ score, 'cutoffs') }}
            as health_class,
        class_count,
        {%- for column in carried %} {{ column }},{% endfor %}
        company_name,
        bounds_source
    from {% call computed_once() %}{{ sum_terms(form, wanted, always, carried=carried) }}{% endcall %} as summed
{% endmacro %}


{# The sum of a form's terms for each filing, with the reasons why it may not count. #}
{% macro sum_terms(form, wanted, always, with_terms=false, carried=[]) %}
    {%- set unknown_features = reliance(form, 'features') -%}
    {%- set segment = 'features.segment' %}
    select
        features.filing_id,
        features.company_id,
        features.fiscal_year,
        features.closing_date,
        features.company_name,
        {%- for column in carried %} features.{{ column }},{% endfor %}
        features.bounds_source,
        weights.model_version,
        weights.higher_is_riskier,
        weights.link_intercept,
        weights.link_slope,
        weights.class_count,
        weights.cutoffs,
        cast(0 as {{ double() }})
        {%- for factors in form.terms.values() %}
        + {{ contribution_sql(form, loop.index, factors) }}
        {%- endfor %} as linear,
        {%- if with_terms %}
        {%- set amounts, terms = [], [] %}
        {%- for term, factors in form.terms.items() %}
            {%- do amounts.append(contribution_sql(form, loop.index, factors)) %}
            {%- do terms.append('case when weights.c' ~ loop.index ~ " is not null then '" ~ term ~ "' end") %}
        {%- endfor %}
        {{ array_of(amounts + ['cast(null as ' ~ double() ~ ')']) }} as contributions,
        {{ array_of(terms + ['null']) }} as terms,
        {%- endif %}
        {%- if form.segment_by %}
        coalesce(
            features.{{ form.population }}_exclusions,
            case when weights.is_built and weights.segment = '' and {{ segment }} is not null then '{{ form.segment_by }}' end
        ) as excluded,
        {%- else %}
        features.{{ form.population }}_exclusions as excluded,
        {%- endif %}
        case
            when weights.model_version is null then 'model_not_active'
            when weights.is_built is not true then 'terms_not_built'
            when features.{{ form.population }}_missing is not null then features.{{ form.population }}_missing
            {%- if unknown_features %}
            when {{ unknown_features.values() | join(' or ') }}
                then coalesce(
                    {%- set unknown_inputs = reliance(form, 'inputs') %}
                    {%- if unknown_inputs %}
                    case when not features.has_amounts then 'no_amounts' end,
                    {{ reasons(unknown_inputs) }},
                    {%- endif %}
                    {{ reasons(unknown_features) }}
                )
            {%- endif %}
            {{- when_too_little_is_known(form) }}
            {%- if form.segment_by %}
            when {{ segment }} is null then '{{ form.segment_by }}'
            {%- endif %}
        end as missing,
        {{ reasons(assumptions(form)) }} as assumed,
        features.{{ form.population }}_notes as notes
    from {% call computed_once() %}
        select {{ (columns_read(form) + carried) | unique | join(', ') }} from {{ feature_source(form) }}
    {% endcall %} as features
    {{ 'left' if always else 'inner' }} join ({{ weights(form, wanted) }}) as weights on
    {%- if form.segment_by %}
        weights.segment = case when {{ segment }} in ({{ text_list(form.segments) }}) then {{ segment }} else '' end
    {%- else %} true{% endif %}
{% endmacro %}


{#
    Every built form, one after another. The last branch takes the versions of any other form, so that
    a model that was activated with plain SQL shows as not built rather than not at all.
    Classes by decile need the relation of stored percentiles, and are NULL without it.
#}
{% macro score_every_model(wanted, stored=none) %}
    {%- set forms = model_forms() -%}
    {#- The refs below are not reached while dbt parses, when there are no forms. -#}
    {%- do [feature_source({'terms': {}}), table('model_classes')] -%}
    {%- for form in forms %}
    {%- set these = wanted ~ ' and ' ~ form_key(form) %}
    {%- set by_decile = stored and form.class_basis == 'decile' -%}
    {%- set class = '10 - ' ~ quotient(hundredths_below('scored', 'percentiles'), 10) if by_decile else 'scored.health_class' %}
    select
        filing_id, company_id, fiscal_year, closing_date, cast('{{ form.model }}' as {{ dbt.type_string() }}) as model, model_version,
        status, reasons, score, higher_is_riskier, probability, health_class, class_count, class_label
    from {% call planned_late() %}
    select
        scored.filing_id, scored.company_id, scored.fiscal_year, scored.closing_date, scored.model_version,
        scored.status, scored.reasons, scored.score, scored.higher_is_riskier, scored.probability, {{ class }} as health_class,
        scored.class_count, classes.class_label
    from ({{ score_filings(form, these) }}) as scored
    {%- if by_decile %}
    left join {{ stored }} as percentiles
        on percentiles.model = '{{ form.model }}'
        and scored.model_version = percentiles.model_version and scored.fiscal_year = percentiles.fiscal_year
    {%- endif %}
    left join {{ table('model_classes') }} as classes
        on classes.model = '{{ form.model }}'
        and scored.model_version = classes.model_version and {{ class }} = classes.health_class
    {%- if not form.is_active %}
    -- Checked once, so that a form with no wanted version costs nothing. It would keep an active one from running in parallel.
    where exists (select 1 from {{ ref('finhealth', 'int_model_versions') }} as versions where {{ these }})
    {%- endif %}
    {% endcall %} as branch
    union all
    {%- endfor %}
    select
        filings.filing_id, filings.company_id, filings.fiscal_year, filings.closing_date, versions.model, versions.model_version,
        'missing_input' as status, 'terms_not_built' as reasons, cast(null as {{ double() }}) as score,
        versions.higher_is_riskier, cast(null as {{ double() }}) as probability, cast(null as integer) as health_class,
        versions.class_count, cast(null as {{ dbt.type_string() }}) as class_label
    from {{ ref('finhealth', 'int_model_versions') }} as versions
    cross join {{ ref('finhealth', 'stg_filings') }} as filings
    where {{ wanted }}
    {%- for form in forms %}
        and not ({{ form_key(form) }})
    {%- endfor %}
{% endmacro %}


{# How many of its year's 99 percentiles a filing is at least as healthy as. #}
{% macro hundredths_below(scores, stored) -%}
    {{ count_up_to('case when ' ~ scores ~ '.higher_is_riskier then -1 else 1 end * ' ~ scores ~ '.score', stored ~ '.health') }}
{%- endmacro %}

{#
    A query with the columns of `scores`: a union of score_filings for each built form. Its last branch takes the
    versions of any other form, so that a model that was activated with plain SQL shows as not built, and not as absent.
    Classes by decile need `deciles`, the relation of stored percentiles, and are NULL without it.
    `carried` are further columns of the features to give, each with its type.
#}
{% macro score_every_model(wanted, deciles=none, carried={}) %}
    {%- set forms = model_forms() -%}
    {#- The refs in the loop are not reached while dbt parses, when there are no forms. -#}
    {%- do [feature_source(), table('model_classes')] -%}
    {%- for form in forms %}
    select
        filing_id, company_id, fiscal_year, closing_date, {{ typed(text(form.model), 'text') }} as model, model_version,
        status, reasons, score, higher_is_riskier, probability, health_class, class_count, class_label
        {%- for column in carried %}, {{ column }}{% endfor %}
    from {% call planned_late() %}{{ score_and_label(form, wanted, deciles, false, carried | list) }}{% endcall %}
        as branch
    union all
    {%- endfor %}
    select
        filings.filing_id, filings.company_id, filings.fiscal_year, filings.closing_date, versions.model,
        versions.model_version, 'missing_input' as status, 'terms_not_built' as reasons,
        {{ null_of('double') }} as score, versions.higher_is_riskier, {{ null_of('double') }} as probability,
        {{ null_of('integer') }} as health_class, versions.class_count, {{ null_of('text') }} as class_label
        {%- for column, kind in carried.items() %}, {{ null_of(kind) }} as {{ column }}{% endfor %}
    from {{ ref('finhealth', 'int_model_versions') }} as versions
    cross join {{ ref('finhealth', 'stg_filings') }} as filings
    where {{ wanted }}
    {%- for form in forms %}
        and not ({{ form_key(form) }})
    {%- endfor %}
{% endmacro %}


{# The columns of the amounts that the marts group filings by or show, with their types. #}
{% macro mart_columns() %}
    {{ return({
        'sector': 'text', 'size_class': 'integer', 'currency': 'text', 'total_assets': 'double', 'equity': 'double',
        'financial_debt': 'double', 'country': 'text',
    }) }}
{% endmacro %}


{# One branch of that union: score_filings with the class by decile, if the form has those, and the class's label. #}
{% macro score_and_label(form, wanted, deciles, always=false, carried=[]) %}
    {%- set these = wanted ~ ' and ' ~ form_key(form) -%}
    {%- set by_decile = deciles and form.class_basis == 'decile' -%}
    {%- set needed = (carried + (['peer_country'] if by_decile else [])) | unique | list -%}
    {%- set class = '10 - ' ~ quotient(hundredths_below('scored'), 10) if by_decile else 'scored.health_class' %}
    select
        scored.filing_id, scored.company_id, scored.fiscal_year, scored.closing_date, scored.model_version,
        scored.status, scored.reasons, scored.score, scored.higher_is_riskier, scored.probability,
        {{ class }} as health_class, scored.class_count, classes.class_label
        {%- for column in carried %}, scored.{{ column }}{% endfor %}
    from ({{ score_filings(form, wanted if always else these, always, needed) }}) as scored
    {%- if by_decile %}
    left join {{ deciles }} as percentiles
        on percentiles.model = '{{ form.model }}'
        and scored.model_version = percentiles.model_version and scored.fiscal_year = percentiles.fiscal_year
        and scored.peer_country = percentiles.peer_country
    {%- endif %}
    left join {{ table('model_classes') }} as classes
        on classes.model = '{{ form.model }}'
        and scored.model_version = classes.model_version and {{ class }} = classes.health_class
    {%- if not form.is_active and not always %}
    -- Checked once, so that a form with no wanted version costs nothing. An active one would no longer run in parallel.
    where exists (select 1 from {{ ref('finhealth', 'int_model_versions') }} as versions where {{ these }})
    {%- endif %}
{% endmacro %}


{#
    How many of its peers' 99 percentiles a filing is at least as healthy as. The query must join `percentiles`.
    hundredths_below('s')  →  width_bucket(case when s.higher_is_riskier then ... * s.score, percentiles.health)
#}
{% macro hundredths_below(scores) -%}
    {%- set health = 'case when ' ~ scores ~ '.higher_is_riskier then -1 else 1 end * ' ~ scores ~ '.score' -%}
    {{ count_up_to(health, 'percentiles.health') }}
{%- endmacro %}


{#
    A query with a row for each term of each active version of a form, and its `contribution` to the score.
    A logistic score gets one more row, for what the transform adds.
#}
{% macro contributions(form) %}
    {%- set names = [] %}
    {%- for term in form.terms %}
        {%- do names.append('case when weights.c' ~ loop.index ~ " is not null then '" ~ term ~ "' end") %}
    {%- endfor %}
    {%- set arrays = [
        array_of(term_values(form) + [null_of('double')]) ~ ' as contributions',
        array_of(names + ['null']) ~ ' as terms'
    ] %}
    select
        filing_id, company_id, fiscal_year, closing_date, model_version, parts.term,
        case when excluded is null and missing is null then parts.contribution end as contribution
    from ({{ sum_terms(form, 'is_active and ' ~ form_key(form), false, arrays) }}) as summed
    {%- if form.transform == 'logistic' %}
    {{ rows_of(
        'terms || ' ~ array_of(["'logistic_transform'"]),
        'contributions || ' ~ array_of([logistic('linear') ~ ' - linear'])
    ) }}
    {%- else %}
    {{ rows_of('terms', 'contributions') }}
    {%- endif %}
    where parts.term is not null
{% endmacro %}

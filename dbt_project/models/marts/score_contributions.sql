-- depends_on: {{ ref('finhealth', 'int_version_scores') }}, {{ ref('finhealth', 'int_model_versions') }}
-- depends_on: {{ finhealth.feature_source({'terms': {}}) }}
{% set text = dbt.type_string() %}
{% for form in finhealth.model_forms() %}
    select
        filing_id, company_id, fiscal_year, closing_date, cast('{{ form.model }}' as {{ text }}) as model, term, contribution,
        model_version
    from {% call finhealth.planned_late() %}{{ finhealth.contributions(form) }}{% endcall %} as branch
    union all
{% endfor %}
select
    cast(null as bigint) as filing_id, cast(null as {{ text }}) as company_id, cast(null as integer) as fiscal_year,
    cast(null as date) as closing_date, cast(null as {{ text }}) as model, cast(null as {{ text }}) as term,
    cast(null as {{ finhealth.double() }}) as contribution, cast(null as integer) as model_version
where false

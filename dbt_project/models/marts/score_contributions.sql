-- depends_on: {{ ref('finhealth', 'int_version_scores') }}, {{ ref('finhealth', 'int_model_versions') }}
-- depends_on: {{ feature_source({'terms': {}}) }}
{% set string_type = dbt.type_string() %}
{% for form in model_forms() %}
    select
        filing_id, company_id, fiscal_year, closing_date, cast('{{ form.model }}' as {{ string_type }}) as model, term, contribution,
        model_version
    from {% call planned_late() %}{{ contributions(form) }}{% endcall %} as branch
    union all
{% endfor %}
select
    cast(null as bigint) as filing_id, cast(null as {{ string_type }}) as company_id, cast(null as integer) as fiscal_year,
    cast(null as date) as closing_date, cast(null as {{ string_type }}) as model, cast(null as {{ string_type }}) as term,
    cast(null as {{ double() }}) as contribution, cast(null as integer) as model_version
where false
